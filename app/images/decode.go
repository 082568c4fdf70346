package images

import (
	"bytes"
	"errors"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"net/http"
	"strconv"

	"golang.org/x/image/webp"

	"shelftalker/lang"
)

// maxSide is the most pixels on one side. A very long, thin picture has few pixels but is costly to resize.
const maxSide = 30_000

type format struct {
	decodeConfig func(io.Reader) (image.Config, error)
	decode       func(io.Reader) (image.Image, error)
	// bytesPerPixel is the most memory that decode allocates for each pixel.
	bytesPerPixel func(data []byte, size image.Config) float64
}

// formats is used in place of image.Decode, which accepts whatever any imported package has registered.
var formats = map[string]format{
	"image/jpeg": {jpeg.DecodeConfig, jpeg.Decode, jpegBytesPerPixel},
	"image/png":  {png.DecodeConfig, png.Decode, pngBytesPerPixel},
	"image/gif":  {gif.DecodeConfig, gif.Decode, gifBytesPerPixel},
	"image/webp": {webp.DecodeConfig, decodeWebP, webpBytesPerPixel},
}

var errDamaged = lang.Error("image_error.damaged")

// ErrTooLarge matches, with errors.Is, every error about too many bytes or pixels. A smaller copy would be accepted.
var ErrTooLarge = errors.New("the picture is too large")

// tooLargeError is a message that also matches ErrTooLarge.
type tooLargeError struct{ *lang.Message }

func (tooLargeError) Is(target error) bool { return target == ErrTooLarge }

// readHeader finds a picture's format and size without decoding it, because a small file can unpack to gigabytes.
func readHeader(data []byte, pixelLimit int) (format, image.Config, error) {
	f, known := formats[http.DetectContentType(data)]
	if !known {
		return f, image.Config{}, unsupportedError(data)
	}
	size, err := f.decodeConfig(bytes.NewReader(data))
	if err != nil {
		return f, size, errDamaged
	}
	if max(size.Width, size.Height) > maxSide || size.Width*size.Height > pixelLimit {
		return f, size, tooLargeError{lang.M("image_error.too_many_pixels", "Width", strconv.Itoa(size.Width), "Height", strconv.Itoa(size.Height),
			"Megapixels", pixelLimit/1_000_000, "Side", strconv.Itoa(maxSide))}
	}
	return f, size, nil
}

// decodeWebP decodes a WebP and corrects the contrast of a lossy one. Its samples use video's limited range (16 to 235 for
// brightness), but image.YCbCr assumes 0 to 255, which would show white as light grey.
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
		expandRange(planes.Y, 16, 235)
		expandRange(planes.Cb, 16, 240)
		expandRange(planes.Cr, 16, 240)
	}
	return picture, nil
}

// expandRange maps samples from the range low to high onto 0 to 255.
func expandRange(samples []byte, low, high int) {
	for i, sample := range samples {
		samples[i] = byte(min(255, max(0, ((int(sample)-low)*255+(high-low)/2)/(high-low))))
	}
}

// unsupportedError names the kind of file that data is, where its first bytes show that.
func unsupportedError(data []byte) error {
	head := data[:min(len(data), 512)]
	hasBrand := func(name string) bool { return len(head) > 8 && bytes.HasPrefix(head[4:], []byte("ftyp"+name)) }
	switch {
	case len(data) == 0:
		return lang.Error("image_error.empty")
	case hasBrand("avi"):
		return lang.Error("image_error.avif")
	case hasBrand("he"), hasBrand("mif1"), hasBrand("msf1"):
		return lang.Error("image_error.heic")
	case bytes.HasPrefix(head, []byte("II*\x00")), bytes.HasPrefix(head, []byte("MM\x00*")):
		return lang.Error("image_error.tiff")
	case bytes.HasPrefix(head, []byte("BM")):
		return lang.Error("image_error.bmp")
	case bytes.HasPrefix(head, []byte("%PDF")):
		return lang.Error("image_error.pdf")
	case bytes.Contains(head, []byte("<svg")):
		return lang.Error("image_error.svg")
	}
	return lang.Error("image_error.not_a_picture")
}
