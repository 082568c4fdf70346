package images

import (
	"bytes"
	"encoding/binary"
	"image"

	"github.com/disintegration/imaging"
)

// orientation is the value of EXIF's Orientation tag, 1 to 8, which says how to rotate or flip a photo to make it upright.
type orientation uint16

func (o orientation) swapsAxes() bool { return o >= 5 && o <= 8 }

func (o orientation) apply(picture image.Image) image.Image {
	transforms := map[orientation]func(image.Image) *image.NRGBA{
		2: imaging.FlipH, 3: imaging.Rotate180, 4: imaging.FlipV,
		5: imaging.Transpose, 6: imaging.Rotate270, 7: imaging.Transverse, 8: imaging.Rotate90,
	}
	if transform, ok := transforms[o]; ok {
		return transform(picture)
	}
	return picture
}

// readOrientation returns 0 if the EXIF data is missing or damaged, since the picture itself can still be used.
func readOrientation(data []byte) orientation {
	const tag, entryBytes = 0x0112, 12
	exif := bytes.TrimPrefix(findEXIF(data), []byte(exifPrefix))
	if len(exif) < 8 {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if exif[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := skip(exif, uint64(order.Uint32(exif[4:])))
	if len(directory) < 2 {
		return 0
	}
	entries := directory[2:]
	for n := order.Uint16(directory); n > 0 && len(entries) >= entryBytes; n-- {
		if order.Uint16(entries) == tag {
			return orientation(order.Uint16(entries[8:]))
		}
		entries = entries[entryBytes:]
	}
	return 0
}

const exifPrefix = "Exif\x00\x00"

// findEXIF returns the rest of a JPEG, PNG or WebP file from the start of its EXIF data, or nil if it has none.
func findEXIF(data []byte) []byte {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xd8")):
		const app1, startOfScan = 0xe1, 0xda
		for rest := data[2:]; len(rest) >= 4 && rest[0] == 0xff && rest[1] != startOfScan; {
			if rest[1] == app1 && bytes.HasPrefix(rest[4:], []byte(exifPrefix)) {
				return rest[4:]
			}
			rest = skip(rest, 2+uint64(binary.BigEndian.Uint16(rest[2:])))
		}
	case bytes.HasPrefix(data, []byte("\x89PNG")):
		for rest := skip(data, 8); len(rest) >= 8; {
			if string(rest[4:8]) == "eXIf" {
				return rest[8:]
			}
			rest = skip(rest, 12+uint64(binary.BigEndian.Uint32(rest)))
		}
	case bytes.HasPrefix(data, []byte("RIFF")):
		for rest := skip(data, 12); len(rest) >= 8; {
			if string(rest[:4]) == "EXIF" {
				return rest[8:]
			}
			size := uint64(binary.LittleEndian.Uint32(rest[4:]))
			rest = skip(rest, 8+size+size%2)
		}
	}
	return nil
}

// skip returns data without its first n bytes. It is empty if data is shorter than that.
func skip(data []byte, n uint64) []byte { return data[min(n, uint64(len(data))):] }
