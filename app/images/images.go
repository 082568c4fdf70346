// Package images turns a picture from anywhere into a JPEG that is fit to serve:
// upright, no larger than needed, and without the place and time it was taken.
//
// However many pictures come at once, decoding takes at most 512 MB in one process, garbage included,
// beside copies of up to four files. Pictures share 160 MB and wait their turn. One that needs more,
// such as a large progressive JPEG or 16-bit PNG, is decoded alone, and one that needs over 480 MB is refused.
package images

import (
	"bytes"
	"context"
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
	return PrepareContext(context.Background(), r, maxWidth, maxHeight)
}

// PrepareContext is Prepare, but stops waiting for its turn when ctx ends.
func PrepareContext(ctx context.Context, r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return Limits{Bytes: MaxBytes, Pixels: maxPixels}.PrepareContext(ctx, r, maxWidth, maxHeight)
}

// Prepare is the package's Prepare, within other limits.
func (l Limits) Prepare(r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return l.PrepareContext(context.Background(), r, maxWidth, maxHeight)
}

// PrepareContext is the package's PrepareContext, within other limits.
func (l Limits) PrepareContext(ctx context.Context, r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	if err := fileSlots.Acquire(ctx, 1); err != nil {
		return JPEG{}, gaveUp(err)
	}
	defer fileSlots.Release(1)
	data, err := l.read(r)
	if err != nil {
		return JPEG{}, err
	}
	f, size, err := measure(data, l.Pixels)
	if err != nil {
		return JPEG{}, err
	}

	// Turning comes after shrinking, which saves a full-size copy.
	turn, fit := orientationOf(data), image.Pt(maxWidth, maxHeight)
	if turn.sideways() {
		fit = image.Pt(maxHeight, maxWidth)
	}
	cost := costOf(f, data, size, fit)
	if cost > maxCost {
		return JPEG{}, tooLarge("the picture is %d by %d pixels, and as it was saved it needs over %d MB to open; save a smaller copy, or a JPEG that is not progressive",
			size.Width, size.Height, maxCost>>20)
	}
	var prepared JPEG
	if waitErr := withMemory(ctx, cost, func() { prepared, err = convert(f, data, turn, fit) }); waitErr != nil {
		return JPEG{}, gaveUp(waitErr)
	}
	return prepared, err
}

func gaveUp(err error) error {
	return fmt.Errorf("the picture was still waiting behind others; send it again: %w", err)
}

func (l Limits) read(r io.Reader) ([]byte, error) {
	var file bytes.Buffer
	if sized, ok := r.(interface{ Len() int }); ok {
		file.Grow(min(sized.Len(), l.Bytes) + 1 + bytes.MinRead) // growing by steps would leave as much again in garbage
	}
	if _, err := file.ReadFrom(io.LimitReader(r, int64(l.Bytes)+1)); err != nil {
		return nil, fmt.Errorf("the picture did not arrive whole: %w", err)
	}
	if file.Len() > l.Bytes {
		return nil, tooLarge("the picture is larger than %d MB; save a smaller copy", l.Bytes>>20)
	}
	return file.Bytes(), nil
}

func convert(f format, data []byte, turn orientation, fit image.Point) (JPEG, error) {
	picture, err := f.decode(bytes.NewReader(data))
	if err != nil || picture.Bounds().Empty() {
		return JPEG{}, errDamaged
	}
	if to := fitted(picture.Bounds().Size(), fit); to != picture.Bounds().Size() {
		picture = imaging.Resize(picture, to.X, to.Y, imaging.CatmullRom)
	}
	picture = onWhite(turn.upright(picture))

	var out bytes.Buffer
	if err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: quality}); err != nil {
		return JPEG{}, fmt.Errorf("the picture could not be saved as a JPEG: %w", err)
	}
	return JPEG{Data: out.Bytes(), Width: picture.Bounds().Dx(), Height: picture.Bounds().Dy()}, nil
}

// fitted is size, shrunk to fit if it does not.
func fitted(size, fit image.Point) image.Point {
	width, height := float64(size.X), float64(size.Y)
	scale := min(float64(fit.X)/width, float64(fit.Y)/height)
	if scale >= 1 {
		return size
	}
	return image.Pt(max(1, int(width*scale+0.5)), max(1, int(height*scale+0.5)))
}

// onWhite fills what is transparent, which a JPEG would otherwise show as black.
func onWhite(picture image.Image) image.Image {
	canvas := image.NewRGBA(image.Rectangle{Max: picture.Bounds().Size()})
	draw.Draw(canvas, canvas.Bounds(), image.NewUniform(color.White), image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Bounds(), picture, picture.Bounds().Min, draw.Over)
	return canvas
}
