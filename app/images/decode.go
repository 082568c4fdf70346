package images

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"net/http"

	"golang.org/x/image/webp"
)

// maxSide stops a picture that is one long line: few pixels, but costly to resample.
const maxSide = 30_000

type format struct {
	measure func(io.Reader) (image.Config, error)
	decode  func(io.Reader) (image.Image, error)
	// bytesPerPixel is the most that decode allocates.
	bytesPerPixel func(data []byte, size image.Config) float64
}

// formats is used in place of image.Decode, which accepts whatever any imported package has registered.
var formats = map[string]format{
	"image/jpeg": {jpeg.DecodeConfig, jpeg.Decode, jpegBytesPerPixel},
	"image/png":  {png.DecodeConfig, png.Decode, pngBytesPerPixel},
	"image/gif":  {gif.DecodeConfig, gif.Decode, gifBytesPerPixel},
	"image/webp": {webp.DecodeConfig, decodeWebP, webpBytesPerPixel},
}

var errDamaged = errors.New("the picture is damaged, incomplete or of an unusual kind; open it and save it again as a JPEG")

// ErrTooLarge matches the errors about a picture with too many bytes or pixels, which a smaller copy would cure.
var ErrTooLarge = errors.New("the picture is too large")

type tooLargeError struct{ error }

func (tooLargeError) Is(target error) bool { return target == ErrTooLarge }

func tooLarge(format string, values ...any) error {
	return tooLargeError{fmt.Errorf(format, values...)}
}

// measure comes before decoding, because a small file can unpack to gigabytes.
func measure(data []byte, pixelLimit int) (format, image.Config, error) {
	f, known := formats[http.DetectContentType(data)]
	if !known {
		return f, image.Config{}, unsupported(data)
	}
	size, err := f.measure(bytes.NewReader(data))
	if err != nil {
		return f, size, errDamaged
	}
	if max(size.Width, size.Height) > maxSide || size.Width*size.Height > pixelLimit {
		return f, size, tooLarge("the picture is %d by %d pixels, and the most is %d megapixels or %d pixels a side; save a smaller copy",
			size.Width, size.Height, pixelLimit/1_000_000, maxSide)
	}
	return f, size, nil
}

// decodeWebP restores the contrast of a lossy WebP. Its samples have the narrow
// range of video, and image.YCbCr would read them as a JPEG's: white as light grey.
func decodeWebP(r io.Reader) (image.Image, error) {
	picture, err := webp.Decode(r)
	if err != nil {
		return nil, err
	}
	planes, lossy := picture.(*image.YCbCr)
	if transparent, ok := picture.(*image.NYCbCrA); ok {
		planes, lossy = &transparent.YCbCr, true
	}
	if lossy {
		stretch(planes.Y, 16, 235)
		stretch(planes.Cb, 16, 240)
		stretch(planes.Cr, 16, 240)
	}
	return picture, nil
}

func stretch(samples []byte, low, high int) {
	for i, sample := range samples {
		samples[i] = byte(min(255, max(0, ((int(sample)-low)*255+(high-low)/2)/(high-low))))
	}
}

func unsupported(data []byte) error {
	head := data[:min(len(data), 512)]
	brand := func(name string) bool { return len(head) > 8 && bytes.HasPrefix(head[4:], []byte("ftyp"+name)) }
	what := "not a picture"
	switch {
	case len(data) == 0:
		what = "empty"
	case brand("avi"):
		what = "an AVIF picture"
	case brand("he"), brand("mif1"), brand("msf1"):
		what = "a HEIC photo, as iPhones take them"
	case bytes.HasPrefix(head, []byte("II*\x00")), bytes.HasPrefix(head, []byte("MM\x00*")):
		what = "a TIFF or raw photo"
	case bytes.HasPrefix(head, []byte("BM")):
		what = "a BMP picture"
	case bytes.HasPrefix(head, []byte("%PDF")):
		what = "a PDF"
	case bytes.Contains(head, []byte("<svg")):
		what = "an SVG drawing"
	}
	return fmt.Errorf("the file is %s; use a JPEG, PNG, GIF or WebP", what)
}
