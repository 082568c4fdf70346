package stock

import (
	"bufio"
	"io"

	"shelftalker/internal/listings"
)

// blurbs keeps a file's descriptions on disk until they are compared. They may be most of its 250 MB.
type blurbs struct {
	file   *File
	writer *bufio.Writer
}

// blurb says where one is. The zero value is an empty one.
type blurb struct {
	hash   listings.Hash
	offset int64
	size   int32
}

func (im *Importer) newBlurbs() (*blurbs, error) {
	file, err := im.receive(func(io.Writer) error { return nil })
	if err != nil {
		return nil, err
	}
	return &blurbs{file, bufio.NewWriter(file.file)}, nil
}

// add leaves any error for read to report.
func (b *blurbs) add(text string) blurb {
	added := blurb{listings.HashOf(text), b.file.size, int32(len(text))}
	_, _ = b.writer.WriteString(text)
	b.file.size += int64(len(text))
	return added
}

func (b *blurbs) read(at blurb) (string, error) {
	if at.size == 0 {
		return "", nil
	}
	if err := b.writer.Flush(); err != nil {
		return "", err
	}
	text := make([]byte, at.size)
	_, err := b.file.file.ReadAt(text, at.offset)
	return string(text), err
}
