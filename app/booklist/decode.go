package booklist

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"shelftalker/lang"
)

// decode returns data as UTF-8 with Unix line ends. If the encoding had to be guessed, guessed names it. A wrong guess
// spoils only letters, since digits are the same in every code page.
func decode(data []byte) (text string, guessed *lang.Message) {
	switch wide := wideEncoding(data); {
	case wide != nil:
		text = decodeAs(wide, data)
	case utf8.Valid(data):
		text = string(data)
	case mostlyUTF8(data) && !scansNeedCodePage(data):
		text, guessed = repairUTF8(data), lang.M("list_encoding.mixed")
	default:
		page := guessCodePage(data)
		text, guessed = decodeAs(page.encoding, data), page.name
	}
	return strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), guessed
}

// wideEncoding detects UTF-16 and UTF-32 by their byte-order marks, and UTF-16 without one by the zero in every second byte.
// It returns nil for any other encoding.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[1] > len(head)/8 && zeros[1] > 8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/8 && zeros[0] > 8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func decodeAs(enc encoding.Encoding, data []byte) string {
	text, _ := enc.NewDecoder().Bytes(data) // these decoders mark bad bytes with U+FFFD and carry on
	return string(text)
}

// mostlyUTF8 reports whether data has at least as many valid non-ASCII characters as invalid bytes, as UTF-8 does after a
// little text in a code page was pasted into it.
func mostlyUTF8(data []byte) bool {
	good, bad := 0, 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			bad++
		} else if r >= utf8.RuneSelf {
			good++
		}
	}
	return good >= bad
}

// repairUTF8 decodes UTF-8, and reads each invalid byte as Windows-1252.
func repairUTF8(data []byte) string {
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
