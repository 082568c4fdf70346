package tabular

import (
	"bufio"
	"bytes"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"shelftalker/lang"
)

// pieceBytes is how much of a file is read at a time.
const pieceBytes = 256 << 10

var lineEnds = strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Text yields the content of r in pieces, as UTF-8 with Unix line ends.
func (e Encoding) Text(r io.Reader) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if e.from != nil {
			r = e.from.NewDecoder().Reader(r)
		}
		for piece, err := range pieces(r) {
			text := string(piece)
			if !utf8.Valid(piece) {
				text = repairUTF8(piece)
			}
			if !yield(lineEnds.Replace(text), err) {
				return
			}
		}
	}
}

// Decode is DetectEncoding and Text for a file that is in memory.
func Decode(data []byte, score Scorer) (text string, guessed *lang.Message) {
	found, _ := DetectEncoding(bytes.NewReader(data), score) // reading from memory cannot fail
	var whole strings.Builder
	for piece, err := range found.Text(bytes.NewReader(data)) {
		if err != nil { // the decoders mark bad bytes and carry on
			break
		}
		whole.WriteString(piece)
	}
	return whole.String(), found.Guessed
}

// pieces yields r in pieces that split neither a UTF-8 character nor a line end. Each is valid until the next.
func pieces(r io.Reader) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		scanner := bufio.NewScanner(r)
		scanner.Buffer(make([]byte, 4<<10), 2*pieceBytes)
		scanner.Split(splitPiece)
		for scanner.Scan() {
			if !yield(scanner.Bytes(), nil) {
				return
			}
		}
		if err := scanner.Err(); err != nil {
			yield(nil, err)
		}
	}
}

// splitPiece is a bufio.SplitFunc. It ends a piece before a character, but not inside \r\n or \r\r\n.
func splitPiece(data []byte, atEOF bool) (advance int, piece []byte, err error) {
	if len(data) == 0 || !atEOF && len(data) <= pieceBytes {
		return 0, nil, nil
	}
	end := len(data)
	if !atEOF {
		for end = pieceBytes; end > pieceBytes-utf8.UTFMax && (!utf8.RuneStart(data[end]) || data[end-1] == '\r'); {
			end--
		}
	}
	return end, data[:end], nil
}
