package models

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
)

// image is a JPEG, named by its content so that browsers may keep it for good.
type image struct {
	ID   string
	Data []byte
}

// SaveImage stores a JPEG and returns its id.
func (s *Store) SaveImage(ctx context.Context, jpeg []byte) (id string, err error) {
	err = s.write(ctx, func(t *tx) error {
		id, err = t.saveImage(jpeg)
		return err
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

// IsImageID reports whether text has the form of an image's id.
func IsImageID(text string) bool {
	decoded, err := hex.DecodeString(text)
	return err == nil && len(decoded) == 16
}
