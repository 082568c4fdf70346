package images

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/lang"
)

// blackCornerPicture is a picture whose top left quarter is black.
func blackCornerPicture(width, height int, rest color.Color) image.Image {
	picture := image.NewPaletted(image.Rect(0, 0, width, height), color.Palette{rest, color.Black})
	for y := range height / 2 {
		for x := range width / 2 {
			picture.SetColorIndex(x, y, 1)
		}
	}
	return picture
}

func encode(t testing.TB, format string, picture image.Image) []byte {
	t.Helper()
	var out bytes.Buffer
	switch format {
	case "jpeg":
		must(t, jpeg.Encode(&out, picture, nil))
	case "png":
		must(t, png.Encode(&out, picture))
	case "gif":
		must(t, gif.Encode(&out, picture, nil))
	}
	return out.Bytes()
}

func fixture(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	must(t, err)
	return data
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func prepare(t testing.TB, data []byte, maxWidth, maxHeight int) JPEG {
	t.Helper()
	got, err := Prepare(bytes.NewReader(data), maxWidth, maxHeight)
	must(t, err)
	return got
}

// sampleQuarters gives the colour of each quarter of a JPEG, as "top/bottom": # for black, . for white and ? for neither.
func sampleQuarters(t *testing.T, got JPEG) string {
	t.Helper()
	picture, err := jpeg.Decode(bytes.NewReader(got.Data))
	must(t, err)
	drawing := []byte("????")
	for i := range drawing {
		switch red, _, _, _ := picture.At(got.Width*(1+i%2*2)/4, got.Height*(1+i/2*2)/4).RGBA(); {
		case red>>8 < 8:
			drawing[i] = '#'
		case red>>8 > 247:
			drawing[i] = '.'
		}
	}
	return string(drawing[:2]) + "/" + string(drawing[2:])
}

func pngChunk(kind string, body []byte) []byte {
	body = append([]byte(kind), body...)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}

// pngHeader is the start of a PNG of the given size, with no pixel data.
func pngHeader(width, height uint32) []byte {
	size := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, width), height)
	return append([]byte("\x89PNG\r\n\x1a\n"), pngChunk("IHDR", append(size, 8, 0, 0, 0, 0))...)
}

func TestFormatsAndTransparency(t *testing.T) {
	for name, test := range map[string]struct {
		data []byte
		want string
	}{
		"JPEG":             {encode(t, "jpeg", blackCornerPicture(32, 16, color.White)), "#./.."},
		"transparent PNG":  {encode(t, "png", blackCornerPicture(32, 16, color.Transparent)), "#./.."},
		"shrunk PNG":       {encode(t, "png", blackCornerPicture(320, 160, color.Transparent)), "#./.."},
		"transparent GIF":  {encode(t, "gif", blackCornerPicture(32, 16, color.Transparent)), "#./.."},
		"lossy WebP":       {fixture(t, "lossy.webp"), "#./#."},
		"transparent WebP": {fixture(t, "transparent.webp"), "#./#."},
	} {
		if got := sampleQuarters(t, prepare(t, test.data, 100, 100)); got != test.want {
			t.Errorf("%s looks like %s, want %s", name, got, test.want)
		}
	}
}

func TestShrunkToFitAndNeverEnlarged(t *testing.T) {
	for from, want := range map[image.Point]image.Point{
		{400, 100}: {100, 25}, {100, 600}: {25, 150}, {100, 150}: {100, 150}, {30, 20}: {30, 20}, {3000, 1}: {100, 1},
	} {
		got := prepare(t, encode(t, "png", blackCornerPicture(from.X, from.Y, color.White)), 100, 150)
		size, err := jpeg.DecodeConfig(bytes.NewReader(got.Data))
		if err != nil || image.Pt(got.Width, got.Height) != want || image.Pt(size.Width, size.Height) != want {
			t.Errorf("%v became %d by %d (error %v), want %v", from, got.Width, got.Height, err, want)
		}
	}
}

func TestBadFilesAreRefusedWithTheReason(t *testing.T) {
	french, err := lang.New("fr", time.UTC)
	must(t, err)
	photo := encode(t, "jpeg", blackCornerPicture(200, 200, color.White))
	for _, test := range []struct {
		data []byte
		want string
	}{
		{nil, "the file is empty"},
		{[]byte("Dear Sam"), "not a picture"},
		{[]byte("\x00\x00\x00\x18ftypheic"), "HEIC"},
		{[]byte("\x00\x00\x00\x1cftypavif"), "AVIF"},
		{[]byte(`<?xml version="1.0"?><svg>`), "SVG"},
		{[]byte("II*\x00\x08"), "TIFF"},
		{photo[:len(photo)-200], "damaged"},
		{slices.Concat(photo, make([]byte, MaxBytes)), "larger than 15 MB"},
		{pngHeader(9000, 6000), "9000 by 6000 pixels, and the most is 52 megapixels"},
		{pngHeader(1, 30_001), "30000 pixels a side"},
		{pngHeader(8192, 6144), "damaged"}, // a phone's 50 megapixels pass the limit
	} {
		if _, err := Prepare(bytes.NewReader(test.data), 100, 100); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.16q: error %v, want %q", test.data, err, test.want)
		} else if text := french.Text(err); !strings.HasPrefix(text, "l’image ") && !strings.HasPrefix(text, "le fichier ") {
			t.Errorf("%.16q: in French, %s", test.data, text)
		}
	}
}

func BenchmarkPrepare50Megapixels(b *testing.B) {
	photo := encode(b, "jpeg", image.NewYCbCr(image.Rect(0, 0, 8192, 6144), image.YCbCrSubsampleRatio420))
	for b.Loop() {
		prepare(b, photo, 1600, 1600)
	}
}
