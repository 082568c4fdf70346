// Package images converts an untrusted picture into a JPEG that is safe to serve: upright, no larger than needed, and
// without metadata such as where and when it was taken. Start at Prepare.
//
// However many pictures arrive at once, decoding uses at most 512 MB in one process, including garbage, plus the bytes of up
// to four files. Pictures share 160 MB, and queue when that is in use. One that needs more, such as a large progressive JPEG
// or 16-bit PNG, is decoded alone, and one that needs over 480 MB is refused.
package images

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"strconv"

	"github.com/disintegration/imaging"

	"shelftalker/lang"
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

// Limits are the largest file size and pixel count that are accepted.
type Limits struct {
	Bytes, Pixels int
}

// Prepare reads a JPEG, PNG, GIF or WebP as large as a phone's photo, and shrinks it to fit maxWidth by maxHeight pixels.
// Its errors are written for the person who chose the file, and can be translated with lang.Locale.Text.
func Prepare(r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return PrepareContext(context.Background(), r, maxWidth, maxHeight)
}

// PrepareContext is Prepare, but leaves the queue for memory when ctx ends.
func PrepareContext(ctx context.Context, r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return Limits{Bytes: MaxBytes, Pixels: maxPixels}.PrepareContext(ctx, r, maxWidth, maxHeight)
}

// Prepare is the function Prepare, with l instead of the default limits.
func (l Limits) Prepare(r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return l.PrepareContext(context.Background(), r, maxWidth, maxHeight)
}

// PrepareContext is the function PrepareContext, with l instead of the default limits.
func (l Limits) PrepareContext(ctx context.Context, r io.Reader, maxWidth, maxHeight int) (JPEG, error) {
	return l.prepare(ctx, r, image.Pt(maxWidth, maxHeight), encodeJPEG)
}

// PreparePNG is PrepareContext for a picture whose transparency must be kept, such as a logo. It returns a PNG.
func PreparePNG(ctx context.Context, r io.Reader, maxWidth, maxHeight int) ([]byte, error) {
	prepared, err := Limits{Bytes: MaxBytes, Pixels: maxPixels}.prepare(ctx, r, image.Pt(maxWidth, maxHeight), png.Encode)
	return prepared.Data, err
}

type encoder func(io.Writer, image.Image) error

func encodeJPEG(out io.Writer, picture image.Image) error {
	return jpeg.Encode(out, flattenOnWhite(picture), &jpeg.Options{Quality: quality})
}

func (l Limits) prepare(ctx context.Context, r io.Reader, fit image.Point, encode encoder) (JPEG, error) {
	if err := fileSlots.Acquire(ctx, 1); err != nil {
		return JPEG{}, queueError(err)
	}
	defer fileSlots.Release(1)
	data, err := l.read(r)
	if err != nil {
		return JPEG{}, err
	}
	f, size, err := readHeader(data, l.Pixels)
	if err != nil {
		return JPEG{}, err
	}

	// The picture is rotated after it is shrunk, to avoid a full-size copy. So the box to fit is rotated instead.
	orient := readOrientation(data)
	if orient.swapsAxes() {
		fit = image.Pt(fit.Y, fit.X)
	}
	cost := estimateMemory(f, data, size, fit)
	if cost > maxPictureBytes {
		return JPEG{}, tooLargeError{lang.M("image_error.too_much_memory",
			"Width", strconv.Itoa(size.Width), "Height", strconv.Itoa(size.Height), "Limit", maxPictureBytes>>20)}
	}
	var prepared JPEG
	if waitErr := withMemory(ctx, cost, func() { prepared, err = convert(f, data, orient, fit, encode) }); waitErr != nil {
		return JPEG{}, queueError(waitErr)
	}
	return prepared, err
}

// queueError is for a picture whose context ended while it was queued.
func queueError(err error) error {
	return lang.Error("image_error.still_queued", "Detail", err)
}

func (l Limits) read(r io.Reader) ([]byte, error) {
	var file bytes.Buffer
	if sized, ok := r.(interface{ Len() int }); ok {
		file.Grow(min(sized.Len(), l.Bytes) + 1 + bytes.MinRead) // growing in steps would leave about the file's size in garbage
	}
	if _, err := file.ReadFrom(io.LimitReader(r, int64(l.Bytes)+1)); err != nil {
		return nil, lang.Error("image_error.cut_short", "Detail", err)
	}
	if file.Len() > l.Bytes {
		return nil, tooLargeError{lang.M("image_error.too_many_bytes", "Limit", l.Bytes>>20)}
	}
	return file.Bytes(), nil
}

func convert(f format, data []byte, orient orientation, fit image.Point, encode encoder) (JPEG, error) {
	picture, err := f.decode(bytes.NewReader(data))
	if err != nil || picture.Bounds().Empty() {
		return JPEG{}, errDamaged
	}
	if to := fitWithin(picture.Bounds().Size(), fit); to != picture.Bounds().Size() {
		picture = imaging.Resize(picture, to.X, to.Y, imaging.CatmullRom)
	}
	picture = orient.apply(picture)

	var out bytes.Buffer
	if err := encode(&out, picture); err != nil {
		return JPEG{}, lang.Error("image_error.not_saved", "Detail", err)
	}
	return JPEG{Data: out.Bytes(), Width: picture.Bounds().Dx(), Height: picture.Bounds().Dy()}, nil
}

// fitWithin scales size down to fit within fit, keeping its proportions. It never scales up.
func fitWithin(size, fit image.Point) image.Point {
	width, height := float64(size.X), float64(size.Y)
	scale := min(float64(fit.X)/width, float64(fit.Y)/height)
	if scale >= 1 {
		return size
	}
	return image.Pt(max(1, int(width*scale+0.5)), max(1, int(height*scale+0.5)))
}

// flattenOnWhite makes transparent areas white. A JPEG would otherwise show them as black.
func flattenOnWhite(picture image.Image) image.Image {
	canvas := image.NewRGBA(image.Rectangle{Max: picture.Bounds().Size()})
	draw.Draw(canvas, canvas.Bounds(), image.NewUniform(color.White), image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Bounds(), picture, picture.Bounds().Min, draw.Over)
	return canvas
}
