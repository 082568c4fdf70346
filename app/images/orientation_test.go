package images

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"slices"
	"testing"
)

// exif builds EXIF data whose second tag is the orientation, followed by private text that Prepare must remove.
func exif(mark string, order binary.AppendByteOrder, orient uint16) []byte {
	data := order.AppendUint32(order.AppendUint16([]byte(mark), 42), 8)
	data = order.AppendUint16(data, 2)
	for _, tag := range [][2]uint16{{0x0100, 80}, {0x0112, orient}} {
		data = order.AppendUint32(order.AppendUint16(order.AppendUint16(data, tag[0]), 3), 1)
		data = append(order.AppendUint16(data, tag[1]), 0, 0)
	}
	return append(data, "\x00\x00\x00\x00taken at home"...)
}

func jpegWithEXIF(t testing.TB, exif []byte) []byte {
	photo := encode(t, "jpeg", blackCornerPicture(80, 40, color.White))
	const xmp = "\xff\xe1\x00\x05xmp"
	return slices.Concat(photo[:2], []byte(xmp), []byte{0xff, 0xe1, 0, byte(len(exif) + 8)}, []byte(exifPrefix), exif, photo[2:])
}

func TestAPhotoIsTurnedUprightAndLosesItsMetadata(t *testing.T) {
	for orient, want := range map[uint16]string{1: "#./..", 2: ".#/..", 3: "../.#", 4: "../#.", 5: "#./..", 6: ".#/..", 7: "../.#", 8: "../#."} {
		width, height := 32, 16
		if orient >= 5 {
			width, height = 30, 60
		}
		for mark, order := range map[string]binary.AppendByteOrder{"II": binary.LittleEndian, "MM": binary.BigEndian} {
			got := prepare(t, jpegWithEXIF(t, exif(mark, order, orient)), 32, 60)
			if drawing := sampleQuarters(t, got); drawing != want || got.Width != width || got.Height != height {
				t.Errorf("%s %d: %s at %d by %d, want %s at %d by %d", mark, orient, drawing, got.Width, got.Height, want, width, height)
			}
			if bytes.Contains(got.Data, []byte("Exif")) || bytes.Contains(got.Data, []byte("at home")) {
				t.Errorf("%s %d: the metadata is still there", mark, orient)
			}
		}
	}
}

func TestOrientationOfOtherFormats(t *testing.T) {
	tags := exif("II", binary.LittleEndian, 6)
	for name, data := range map[string][]byte{
		"PNG":  slices.Concat(pngHeader(8, 8), pngChunk("eXIf", tags)),
		"WebP": slices.Concat(fixture(t, "lossy.webp"), binary.LittleEndian.AppendUint32([]byte("EXIF"), uint32(len(tags))), tags),
	} {
		if got := readOrientation(data); got != 6 {
			t.Errorf("%s: orientation %d, want 6", name, got)
		}
	}
}

func TestDamagedMetadataIsIgnored(t *testing.T) {
	for _, tags := range []string{"", "MM", "MM\x00*\xff\xff\xff\xff", "II*\x00\x08\x00\x00\x00\x00\x00"} {
		if got := prepare(t, jpegWithEXIF(t, []byte(tags)), 100, 100); got.Width != 80 {
			t.Errorf("%q: width %d, want 80", tags, got.Width)
		}
	}
}
