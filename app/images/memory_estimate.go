package images

import (
	"encoding/binary"
	"image"
	"image/color"
)

// estimateMemory returns an upper estimate of the bytes allocated to decode a picture and shrink it to fit.
func estimateMemory(f format, data []byte, size image.Config, fit image.Point) int64 {
	const (
		block   = 32      // decoders round each side up to whole blocks, of at most this many pixels
		scratch = 4 << 20 // tables, rows and resampling weights
	)
	cost := int64(float64(size.Width+block)*float64(size.Height+block)*f.bytesPerPixel(data, size)) + int64(len(data)) + scratch
	from := image.Pt(size.Width, size.Height)
	to := fitWithin(from, fit)
	if to != from {
		cost += 4 * int64(to.X) * int64(from.Y) // resizing scales the width first, into a picture of full height
	}
	// The shrunk picture, its rotated copy, its copy on white and the JPEG each take up to 4 bytes a pixel.
	return cost + 16*int64(to.X)*int64(to.Y)
}

func jpegBytesPerPixel(data []byte, size image.Config) float64 {
	samples, progressive := jpegFrame(data)
	cost := samples
	if progressive {
		cost += 4 * samples // every coefficient is kept, as an int32, until the last scan
	}
	if size.ColorModel != color.YCbCrModel && size.ColorModel != color.GrayModel {
		cost += 4 // RGB and CMYK are converted in a second picture
	}
	return cost
}

// jpegFrame reads a JPEG's frame header: the samples per pixel, and whether it is progressive. If it finds no header, it
// returns the values that need the most memory.
func jpegFrame(data []byte) (samples float64, progressive bool) {
	const baseline, progressiveFrame, firstRestart, lastRestart = 0xc0, 0xc2, 0xd0, 0xd7
	for rest := skip(data, 2); len(rest) >= 10; {
		switch marker := rest[1]; {
		case rest[0] != 0xff, marker == 0xff: // the decoder skips stray bytes and padding too
			rest = rest[1:]
		case marker == 0, marker >= firstRestart && marker <= lastRestart:
			rest = rest[2:]
		case marker >= baseline && marker <= progressiveFrame:
			return jpegSamples(rest[10:], int(rest[9])), marker == progressiveFrame
		default:
			rest = skip(rest, 2+uint64(binary.BigEndian.Uint16(rest[2:])))
		}
	}
	return jpegMaxSamples, true
}

const jpegMaxSamples = 4 // CMYK

// jpegSamples returns the samples per pixel. Each component has three bytes, and the second holds its horizontal and
// vertical sampling factors.
func jpegSamples(components []byte, count int) float64 {
	total, widest, tallest := 0, 0, 0
	for i := 0; i < count && 3*i+1 < len(components); i++ {
		across := int(components[3*i+1] >> 4)
		down := int(components[3*i+1] & 15)
		total += across * down
		widest = max(widest, across)
		tallest = max(tallest, down)
	}
	if total == 0 || count > jpegMaxSamples {
		return jpegMaxSamples
	}
	return float64(total) / float64(widest*tallest)
}

func pngBytesPerPixel(data []byte, size image.Config) float64 {
	const depthAt, interlaceAt = 24, 28 // byte offsets in the file
	cost := 4.0                         // even for grey, which is decoded as RGBA if one shade is transparent
	if len(data) <= interlaceAt || string(data[12:16]) != "IHDR" {
		return 16
	} else if _, paletted := size.ColorModel.(color.Palette); paletted {
		cost = 1
	} else if data[depthAt] == 16 {
		cost = 8
	}
	if data[interlaceAt] != 0 {
		cost *= 2 // interlacing decodes each pass into a separate picture
	}
	return cost
}

// gifBytesPerPixel allows for the copy that undoes interlacing.
func gifBytesPerPixel([]byte, image.Config) float64 { return 2 }

func webpBytesPerPixel(_ []byte, size image.Config) float64 {
	if size.ColorModel == color.YCbCrModel {
		return 2
	}
	return 10 // lossless pixels, or a lossy picture's transparency, pass through up to two buffers of 4 bytes
}
