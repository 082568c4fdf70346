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
	minSide   = 40 // pixels
	tolerance = 12 // of 255: what compression does to a flat colour
)

// refusePlaceholder knows the single pixel or blank panel that servers send with a 200 when they have no cover.
func refusePlaceholder(cover images.JPEG) error {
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

// isOneColour ignores the edge, where a blank panel may have a frame.
func isOneColour(picture image.Image) bool {
	inner := picture.Bounds().Inset(minSide / 4)
	near := func(a, b uint32) bool { return (max(a, b)-min(a, b))>>8 <= tolerance }
	r0, g0, b0, _ := picture.At(inner.Min.X, inner.Min.Y).RGBA()
	for y := inner.Min.Y; y < inner.Max.Y; y++ {
		for x := inner.Min.X; x < inner.Max.X; x++ {
			if r, g, b, _ := picture.At(x, y).RGBA(); !near(r, r0) || !near(g, g0) || !near(b, b0) {
				return false
			}
		}
	}
	return true
}
