// Package images turns a picture from anywhere into a JPEG that is fit to serve:
// upright, no larger than needed, and without the place and time it was taken.
package images

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"io"

	"github.com/disintegration/imaging"
)

// MaxBytes is the size of the largest file that Prepare accepts.
const MaxBytes = 15 << 20

const (
	maxPixels = 52_000_000 // a phone's "50 megapixels" are a little over 50 million
	quality   = 85
)

// JPEG is an encoded picture and its size in pixels.
type JPEG struct {
	Data          []byte
	Width, Height int
}

// Limits bound the memory that one picture may cost.
type Limits struct {
	Bytes, Pixels int
}

// Prepare reads a JPEG, PNG, GIF or WebP as large as a phone's photo, and shrinks
// it to fit maxWidth by maxHeight. Its errors are written for whoever chose the file.
func Prepare(r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return Limits{Bytes: MaxBytes, Pixels: maxPixels}.Prepare(r, maxWidth, maxHeight)
}

// Prepare is the package's Prepare, within other limits.
func (l Limits) Prepare(r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(l.Bytes)+1))
	if err != nil {
		return JPEG{}, fmt.Errorf("the picture did not arrive whole: %w", err)
	}
	if len(data) > l.Bytes {
		return JPEG{}, fmt.Errorf("the picture is larger than %d MB; save a smaller copy", l.Bytes>>20)
	}
	picture, err := decode(data, l.Pixels)
	if err != nil {
		return JPEG{}, err
	}

	// Turning comes after shrinking, which saves a full-size copy.
	turn := orientationOf(data)
	if turn.sideways() {
		maxWidth, maxHeight = maxHeight, maxWidth
	}
	picture = onWhite(turn.upright(shrink(picture, maxWidth, maxHeight)))

	var out bytes.Buffer
	if err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: quality}); err != nil {
		return JPEG{}, fmt.Errorf("the picture could not be saved as a JPEG: %w", err)
	}
	return JPEG{Data: out.Bytes(), Width: picture.Bounds().Dx(), Height: picture.Bounds().Dy()}, nil
}

func shrink(picture image.Image, maxWidth, maxHeight int) image.Image {
	width, height := float64(picture.Bounds().Dx()), float64(picture.Bounds().Dy())
	scale := min(float64(maxWidth)/width, float64(maxHeight)/height)
	if scale >= 1 {
		return picture
	}
	return imaging.Resize(picture, max(1, int(width*scale+0.5)), max(1, int(height*scale+0.5)), imaging.CatmullRom)
}

// onWhite fills what is transparent, which a JPEG would otherwise show as black.
func onWhite(picture image.Image) image.Image {
	canvas := image.NewRGBA(image.Rectangle{Max: picture.Bounds().Size()})
	draw.Draw(canvas, canvas.Bounds(), image.NewUniform(color.White), image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Bounds(), picture, picture.Bounds().Min, draw.Over)
	return canvas
}
