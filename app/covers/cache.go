package covers

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

// Cache keeps covers in a folder, up to a total size. When it is full, it deletes those that were used longest ago.
type Cache struct {
	Dir      string
	MaxBytes int64

	mu      sync.Mutex
	counted bool
	bytes   int64 // an estimate, since other processes may share the folder
}

// blockBytes is what a file takes on disk beyond its content, so that empty files count too.
const blockBytes = 4096

// Get returns a cover. It is empty if Put recorded that there is none. name must be safe as a file's name.
func (c *Cache) Get(name string, now time.Time) (jpeg []byte, ok bool) {
	path := filepath.Join(c.Dir, name+".jpg")
	jpeg, err := os.ReadFile(path)
	if len(jpeg) > 0 {
		_ = os.Chtimes(path, now, now) // at worst it is deleted sooner
	}
	return jpeg, err == nil
}

// Put stores a cover or, with an empty one, the fact that there is none.
func (c *Cache) Put(name string, jpeg []byte, now time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bytes += int64(len(jpeg)) + blockBytes
	if !c.counted || c.bytes > c.MaxBytes {
		if err := c.trim(int64(len(jpeg)) + blockBytes); err != nil {
			return err
		}
	}
	// It is renamed into place, so that a reader never sees half a picture.
	temp, err := os.CreateTemp(c.Dir, "new-")
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.Write(jpeg)
	if err := errors.Join(err, temp.Close(), os.Chtimes(temp.Name(), now, now)); err != nil {
		return err
	}
	return os.Rename(temp.Name(), filepath.Join(c.Dir, name+".jpg"))
}

// trim counts the folder, and frees a tenth of it besides room for a new file, so that it seldom has to run.
func (c *Cache) trim(room int64) error {
	if err := os.MkdirAll(c.Dir, 0o700); err != nil {
		return err
	}
	entries, err := os.ReadDir(c.Dir)
	if err != nil {
		return err
	}
	var files []fs.FileInfo
	c.counted, c.bytes = true, room
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
			c.bytes = c.bytes + info.Size() + blockBytes
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	for _, file := range files {
		if c.bytes > c.MaxBytes/10*9 && os.Remove(filepath.Join(c.Dir, file.Name())) == nil {
			c.bytes -= file.Size() + blockBytes
		}
	}
	return nil
}
