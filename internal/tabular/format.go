package tabular

import (
	"bytes"
	"net/http"
	"strings"

	"shelftalker/lang"
)

// RefuseOtherFormats returns an error that names the format of a PDF, a picture or another unsupported file. Searching such
// a file for digits would find part of the list, which would look like success.
func RefuseOtherFormats(data []byte) error {
	kind := http.DetectContentType(data)
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return lang.Error("list_error.old_office")
	case bytes.HasPrefix(data, []byte(`{\rtf`)):
		return lang.Error("list_error.rtf")
	case kind == "application/pdf":
		return lang.Error("list_error.pdf")
	case kind == "application/x-gzip":
		return lang.Error("list_error.gzip")
	case kind == "image/bmp" && bytes.IndexByte(data, 0) < 0:
		return nil // text that starts with "BM"
	case strings.HasPrefix(kind, "image/"), len(data) > 12 && string(data[4:10]) == "ftyphe":
		return lang.Error("list_error.picture")
	}
	return nil
}

// LooksBinary reports whether text starts with many control characters. A few are allowed, because tills write them.
func LooksBinary(text string) bool {
	head := text[:min(len(text), 4096)]
	controls := 0
	for _, b := range []byte(head) {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > 2 && controls > len(head)/50
}
