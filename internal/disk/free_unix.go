//go:build unix

package disk

import "golang.org/x/sys/unix"

// Free returns the bytes that this process may still write on the disk that has dir.
func Free(dir string) (uint64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	return stat.Bavail * uint64(stat.Bsize), err
}
