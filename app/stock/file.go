package stock

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"shelftalker/lang"
)

// The limits on a till's file.
const (
	MaxBytes = 250 << 20
	MaxRows  = 500_000

	maxUnpacked = 500 << 20 // bytes, of a workbook
	// maxInMemory bounds, in bytes, the parts of a workbook that are not read as a stream, and also its stored texts.
	maxInMemory = 64 << 20
)

// ErrTooLarge is the error for a file of more than MaxBytes.
var ErrTooLarge = lang.Error("stock_error.too_large", "Limit", MaxBytes>>20)

// File is a private copy of a till's file. It is on disk, because it is read several times and may be large, and it is
// a copy, so that the till cannot change it meanwhile.
type File struct {
	file     *os.File
	size     int64
	modified time.Time // of the original, if it is on this machine
}

// Receive copies a file into the importer's temporary folder. The caller must close the result.
func (im *Importer) Receive(from io.Reader) (*File, error) {
	return im.receive(func(to io.Writer) error {
		size, err := io.Copy(to, io.LimitReader(from, MaxBytes+1))
		if size > MaxBytes {
			return ErrTooLarge
		}
		return err
	})
}

// Open is Receive for a file on this machine.
func (im *Importer) Open(path string) (*File, error) {
	from, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer from.Close()
	info, err := from.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxBytes {
		return nil, ErrTooLarge
	}
	file, err := im.Receive(from)
	if err == nil {
		file.modified = info.ModTime()
	}
	return file, err
}

func (im *Importer) receive(write func(io.Writer) error) (*File, error) {
	if err := os.MkdirAll(im.TempDir, 0o700); err != nil {
		return nil, err
	}
	temp, err := os.CreateTemp(im.TempDir, "stock-")
	if err != nil {
		return nil, err
	}
	f := &File{file: temp}
	err = write(temp)
	if err == nil {
		f.size, err = temp.Seek(0, io.SeekCurrent)
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) reader() *io.SectionReader { return io.NewSectionReader(f.file, 0, f.size) }

// Close deletes the copy. If that fails, Importer.Prune does it later.
func (f *File) Close() {
	_ = f.file.Close()
	_ = os.Remove(f.file.Name())
}

// removeLeftovers deletes the temporary files of imports that crashed.
func (im *Importer) removeLeftovers() error {
	entries, err := os.ReadDir(im.TempDir)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		ours := strings.HasPrefix(entry.Name(), "stock-") || strings.HasPrefix(entry.Name(), "excelize-")
		if info, infoErr := entry.Info(); ours && infoErr == nil && time.Since(info.ModTime()) > time.Hour {
			err = errors.Join(err, os.Remove(filepath.Join(im.TempDir, entry.Name())))
		}
	}
	return err
}
