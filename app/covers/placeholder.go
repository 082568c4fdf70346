package covers

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"

	"shelftalker/app/images"
)

const (
	minSide         = 40 // pixels
	colourTolerance = 12 // out of 255: how much JPEG compression can vary a flat colour
)

// checkNotPlaceholder refuses the tiny or blank picture that some servers send with a 200 when they have no cover.
func checkNotPlaceholder(cover images.JPEG) error {
	if min(cover.Width, cover.Height) < minSide {
		return fmt.Errorf("it is a placeholder of %d by %d pixels", cover.Width, cover.Height)
	}
	picture, err := jpeg.Decode(bytes.NewReader(cover.Data))
	if err != nil {
		return err
	}
	if isOneColour(picture) {
		return errors.New("it is a placeholder of one colour")
	}
	return nil
}

// isOneColour ignores the edges, because a blank placeholder may have a border.
func isOneColour(picture image.Image) bool {
	inner := picture.Bounds().Inset(minSide / 4)
	near := func(a, b uint32) bool { return (max(a, b)-min(a, b))>>8 <= colourTolerance }
	r0, g0, b0, _ := picture.At(inner.Min.X, inner.Min.Y).RGBA()
	for y := inner.Min.Y; y < inner.Max.Y; y++ {
		for x := inner.Min.X; x < inner.Max.X; x++ {
			if r, d, b, _ := picture.At(x, y).RGBA(); !near(r, r0) || !near(d, g0) || !near(b, b0) {
				return false
			}
		}
	}
	return true
}
