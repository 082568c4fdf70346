// Package tabular holds what reading a list of books and reading a till's file have in common: formats, text
// encodings, the splitting of rows, and the cleaning of cells. It knows nothing of what the columns mean.
//
// Start at DetectEncoding and Rows, for text, and at CheckWorkbook, for xlsx.
package tabular

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"shelftalker/lang"
)

// Encoding says how a file's bytes become text.
type Encoding struct {
	// Guessed names the encoding if the file does not state it. A wrong guess spoils only letters, since digits are the
	// same in every code page.
	Guessed *lang.Message

	from encoding.Encoding // nil for UTF-8, in which any invalid byte is read as Windows-1252
}

// Scorer lets a caller that knows what to expect help with a guess. It counts the expected things in text that was
// decoded on trial, and the encoding with the highest count wins.
type Scorer func(text string) int

// DetectEncoding reads r to its end, because the first accented letter may come anywhere. score may be nil.
func DetectEncoding(r io.Reader, score Scorer) (Encoding, error) {
	if score == nil {
		score = func(string) int { return 0 }
	}
	in := bufio.NewReaderSize(r, sampleBytes)
	head, _ := in.Peek(sampleBytes) // an error comes again in the survey
	if wide := wideEncoding(head); wide != nil {
		return Encoding{from: wide}, nil
	}
	head = bytes.Clone(head)
	found, err := surveyUTF8(in)
	if err != nil || found.invalid == 0 {
		return Encoding{}, err
	}
	// Mostly valid is what UTF-8 looks like after a little text in a code page was pasted into it.
	page := guessCodePage(found.sample, score)
	if found.valid >= found.invalid && score(decodeAs(page.encoding, head)) <= score(repairUTF8(head)) {
		return Encoding{Guessed: lang.M("list_encoding.mixed")}, nil
	}
	return Encoding{Guessed: page.name, from: page.encoding}, nil
}

// survey says how well some bytes read as UTF-8.
type survey struct {
	valid, invalid int    // characters outside ASCII
	sample         []byte // the first lines that are not valid
}

func surveyUTF8(r io.Reader) (s survey, err error) {
	for piece, err := range pieces(r) {
		if err != nil {
			return s, err
		}
		for _, r := range string(piece) {
			if r == utf8.RuneError {
				s.invalid++
			} else if r >= utf8.RuneSelf {
				s.valid++
			}
		}
		for line := range bytes.Lines(piece) {
			if len(s.sample) < sampleBytes && !utf8.Valid(line) {
				s.sample = append(s.sample, line[:min(len(line), sampleBytes)]...)
			}
		}
	}
	if len(s.sample) == 0 { // U+FFFD itself is valid
		s.invalid = 0
	}
	return s, nil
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
