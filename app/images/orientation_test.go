package images

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"slices"
	"testing"
)

// exif has an orientation as its second tag, and a secret after it.
func exif(mark string, order binary.AppendByteOrder, turn uint16) []byte {
	data := order.AppendUint32(order.AppendUint16([]byte(mark), 42), 8)
	data = order.AppendUint16(data, 2)
	for _, tag := range [][2]uint16{{0x0100, 80}, {0x0112, turn}} {
		data = order.AppendUint32(order.AppendUint16(order.AppendUint16(data, tag[0]), 3), 1)
		data = append(order.AppendUint16(data, tag[1]), 0, 0)
	}
	return append(data, "\x00\x00\x00\x00taken at home"...)
}

func jpegWith(t testing.TB, exif []byte) []byte {
	photo := encode(t, "jpeg", marked(80, 40, color.White))
	const xmp = "\xff\xe1\x00\x05xmp"
	return slices.Concat(photo[:2], []byte(xmp), []byte{0xff, 0xe1, 0, byte(len(exif) + 8)}, []byte(exifMark), exif, photo[2:])
}

func TestAPhotoIsTurnedUprightAndLosesItsMetadata(t *testing.T) {
	for turn, want := range map[uint16]string{1: "#./..", 2: ".#/..", 3: "../.#", 4: "../#.", 5: "#./..", 6: ".#/..", 7: "../.#", 8: "../#."} {
		width, height := 32, 16
		if turn >= 5 {
			width, height = 30, 60
		}
		for mark, order := range map[string]binary.AppendByteOrder{"II": binary.LittleEndian, "MM": binary.BigEndian} {
			got := prepare(t, jpegWith(t, exif(mark, order, turn)), 32, 60)
			if drawing := quarters(t, got); drawing != want || got.Width != width || got.Height != height {
				t.Errorf("%s %d: %s at %d by %d, want %s at %d by %d", mark, turn, drawing, got.Width, got.Height, want, width, height)
			}
			if bytes.Contains(got.Data, []byte("Exif")) || bytes.Contains(got.Data, []byte("at home")) {
				t.Errorf("%s %d: the metadata is still there", mark, turn)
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
		if got := orientationOf(data); got != 6 {
			t.Errorf("%s: orientation %d, want 6", name, got)
		}
	}
}

func TestDamagedMetadataIsIgnored(t *testing.T) {
	for _, tags := range []string{"", "MM", "MM\x00*\xff\xff\xff\xff", "II*\x00\x08\x00\x00\x00\x00\x00"} {
		if got := prepare(t, jpegWith(t, []byte(tags)), 100, 100); got.Width != 80 {
			t.Errorf("%q: width %d, want 80", tags, got.Width)
		}
	}
}
