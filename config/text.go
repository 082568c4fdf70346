package config

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"shelftalker/lang"
)

const maxFileBytes = 256 << 10

// readText returns a settings file as UTF-8 with Unix line ends, however an
// editor saved it. A missing file is empty.
func readText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, lang.Error("settings_file.unreadable", "Cause", err)
	}
	defer file.Close()
	raw, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return nil, lang.Error("settings_file.unreadable", "Cause", err)
	}
	if len(raw) > maxFileBytes {
		return nil, lang.Error("settings_file.too_large", "File", path, "Limit", maxFileBytes>>10)
	}
	text := bytes.TrimPrefix(raw, []byte("\ufeff"))
	if bytes.HasPrefix(raw, []byte{0xff, 0xfe}) || bytes.HasPrefix(raw, []byte{0xfe, 0xff}) {
		text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), raw)
		if err != nil {
			return nil, fileError(path, 1, lang.M("settings_file.encoding"))
		}
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	for i, line := range bytes.Split(text, []byte("\n")) {
		comment := bytes.HasPrefix(bytes.TrimSpace(line), []byte("#"))
		if bytes.IndexByte(line, 0) >= 0 || !comment && !utf8.Valid(line) {
			// A guessed encoding could silently put wrong letters in the shop's name.
			return nil, fileError(path, i+1, lang.M("settings_file.encoding"))
		}
	}
	return pastedSpace.ReplaceAll(bytes.ToValidUTF8(text, []byte("?")), []byte("$1 ")), nil
}

// pastedSpace is the no-break space that comes after a key copied from a web page.
var pastedSpace = regexp.MustCompile(`(?m)^( *\w+:)\x{a0}`)
