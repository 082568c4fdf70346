package disk

import "golang.org/x/sys/windows"

// Free returns the bytes that this process may still write on the disk that has dir.
func Free(dir string) (free uint64, err error) {
	path, err := windows.UTF16PtrFromString(dir)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(path, &free, nil, nil)
	}
	return free, err
}
