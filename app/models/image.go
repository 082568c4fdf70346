package models

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"image/jpeg"
	"regexp"
	"slices"

	"shelftalker/app/words"
	"shelftalker/internal/db"
)

// image is a stored JPEG. Its id is a hash of its content, so browsers may cache it indefinitely.
type image struct {
	ID   string
	Data []byte
}

// SaveImage stores an uploaded JPEG and returns its id. It is removed again if nothing uses it within a week.
func (s *Store) SaveImage(ctx context.Context, data []byte) (id string, err error) {
	err = s.write(ctx, func(t *tx) error {
		id, err = t.saveImage(data)
		if err != nil {
			return err
		}
		return t.markUnsaved(id)
	})
	return id, err
}

func (t *tx) saveImage(data []byte) (string, error) {
	sum := sha256.Sum256(data)
	id := hex.EncodeToString(sum[:16])
	return id, db.InsertNew(t.Tx, []image{{id, data}})
}

// Image returns a stored JPEG.
func (s *Store) Image(ctx context.Context, id string) ([]byte, error) {
	var row image
	err := s.read(ctx).Take(&row, "id = ?", id).Error
	return row.Data, err
}

// ImageSize is in pixels.
type ImageSize struct{ Width, Height int }

// Upright reports whether a picture is too tall to be cropped to a banner.
func (s ImageSize) Upright() bool { return 4*s.Width < 5*s.Height }

// ImageSize returns the size of a stored image; zero if there is no such image. It is read once, since an id's content never changes.
func (s *Store) ImageSize(ctx context.Context, id string) (ImageSize, error) {
	if size, known := s.imageSizes.Load(id); known {
		return size.(ImageSize), nil
	}
	var start image // the shop's own JPEGs have no metadata, so their size is near the start
	if ok, err := db.Found(s.read(ctx).Select("SUBSTR(data, 1, 2048) AS data").Take(&start, "id = ?", id).Error); !ok {
		return ImageSize{}, err
	}
	header, _ := jpeg.DecodeConfig(bytes.NewReader(start.Data)) // zero for anything else
	size := ImageSize{header.Width, header.Height}
	s.imageSizes.Store(id, size)
	return size, nil
}

// imagePath matches a stored image's address in a post's text.
var imagePath = regexp.MustCompile(`/images/([0-9a-f]{32})\.jpg(?:#\d+x\d+)?`)

// imagesIn returns the ids of the images that a text refers to.
func imagesIn(text string) (ids []string) {
	for _, found := range imagePath.FindAllStringSubmatch(text, -1) {
		ids = append(ids, found[1])
	}
	return ids
}

// LacksImages reports whether a text refers to an image that is not stored.
func (s *Store) LacksImages(ctx context.Context, text string) (bool, error) {
	ids := slices.Compact(slices.Sorted(slices.Values(imagesIn(words.Head(text, MaxIntro)))))
	if len(ids) == 0 {
		return false, nil
	}
	var stored int64
	err := s.read(ctx).Model(&image{}).Where("id IN ?", ids).Count(&stored).Error
	return int(stored) < len(ids), err
}

// SearchText is a post's text and place, without the addresses of its images.
func (p *Post) SearchText() string {
	return imagePath.ReplaceAllString(p.Intro, "") + " " + p.Event.Place
}

// HasImage reports whether an image is stored.
func (s *Store) HasImage(ctx context.Context, id string) (bool, error) {
	return db.Found(s.read(ctx).Select("id").Take(&image{}, "id = ?", id).Error)
}

// IsImageID reports whether text has the form of an image's id.
func IsImageID(text string) bool {
	decoded, err := hex.DecodeString(text)
	return err == nil && len(decoded) == 16
}
