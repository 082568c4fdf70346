package simulator

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxTraceBytes = 256 << 20 // once unpacked
	maxLineBytes  = 64 << 10
)

// newLineScanner returns a scanner of the file's lines as UTF-8. The file may be gzipped, in UTF-8 or UTF-16, and
// have any line ending. Scanning fails after limit bytes of unpacked data.
func newLineScanner(file io.Reader, limit int64) (*bufio.Scanner, error) {
	raw := bufio.NewReader(file)
	if start, _ := raw.Peek(2); string(start) == "\x1f\x8b" { // the first read reports any error again
		unpacked, err := gzip.NewReader(raw)
		if err != nil {
			return nil, fmt.Errorf("the gzip file is damaged: %w", err)
		}
		raw = bufio.NewReader(unpacked)
	}
	withoutBOM := transform.Transformer(transform.Nop)
	switch start, _ := raw.Peek(4); {
	case string(start) == "PK\x03\x04":
		return nil, errors.New("this is a zip file or a spreadsheet; save the trace as CSV, plain or gzipped")
	case len(start) > 1 && start[1] == 0:
		withoutBOM = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(start) > 1 && start[0] == 0:
		withoutBOM = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	scanner := bufio.NewScanner(transform.NewReader(&limitedReader{from: raw, limit: limit}, unicode.BOMOverride(withoutBOM)))
	scanner.Buffer(make([]byte, maxLineBytes), maxLineBytes)
	scanner.Split(splitLines)
	return scanner, nil
}

// splitLines ends a line at LF, CRLF or a lone CR.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0, data[end] == '\r' && end == len(data)-1 && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// limitedReader returns an error once more than limit bytes are read. io.LimitReader would return EOF, and the
// truncated file would look complete.
type limitedReader struct {
	from        io.Reader
	limit, read int64
}

func (c *limitedReader) Read(p []byte) (int, error) {
	n, err := c.from.Read(p)
	c.read += int64(n)
	if c.read > c.limit {
		return 0, fmt.Errorf("a trace holds at most %d MB, once unpacked", c.limit>>20)
	}
	return n, err
}

// explainReadError replaces the scanner's technical errors with ones that a user understands.
func explainReadError(err error) error {
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("a line holds at most %d KB", maxLineBytes>>10)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the gzip file is cut short")
	}
	return err
}
