package models

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
)

// image is a stored JPEG. Its id is a hash of its content, so browsers may cache it indefinitely.
type image struct {
	ID   string
	Data []byte
}

// SaveImage stores an uploaded JPEG and returns its id. It is removed again if nothing uses it within a week.
func (s *Store) SaveImage(ctx context.Context, jpeg []byte) (id string, err error) {
	err = s.write(ctx, func(t *tx) error {
		if id, err = t.saveImage(jpeg); err != nil {
			return err
		}
		return t.markUnsaved(id)
	})
	return id, err
}

func (t *tx) saveImage(jpeg []byte) (string, error) {
	sum := sha256.Sum256(jpeg)
	id := hex.EncodeToString(sum[:16])
	return id, insertNew(t, []image{{id, jpeg}})
}

// Image returns a stored JPEG.
func (s *Store) Image(ctx context.Context, id string) ([]byte, error) {
	var row image
	err := s.read(ctx).Take(&row, "id = ?", id).Error
	return row.Data, err
}

// HasImage reports whether an image is stored.
func (s *Store) HasImage(ctx context.Context, id string) (bool, error) {
	return found(s.read(ctx).Select("id").Take(&image{}, "id = ?", id).Error)
}

// IsImageID reports whether text has the form of an image's id.
func IsImageID(text string) bool {
	decoded, err := hex.DecodeString(text)
	return err == nil && len(decoded) == 16
}
