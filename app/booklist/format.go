package booklist

import (
	"archive/zip"
	"bytes"
	"net/http"
	"strings"

	"shelftalker/lang"
)

var errUnpacked = lang.Error("list_error.unpacks_too_large", "Limit", maxUnpacked>>20)

// refuseOtherFormats returns an error that names the format of a PDF, a picture or another unsupported file. Searching such
// a file for digits would find part of the list, which would look like success.
func refuseOtherFormats(data []byte) error {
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

// looksBinary reports whether text starts with many control characters. A few are allowed, because tills write them.
func looksBinary(text string) bool {
	head := text[:min(len(text), 4096)]
	controls := 0
	for _, b := range []byte(head) {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > 2 && controls > len(head)/50
}

// checkArchive accepts a zip file only if it is an xlsx workbook that unpacks to at most maxUnpacked bytes. The sizes in the
// zip's directory can be trusted, because archive/zip refuses to read past them.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	var unpacked uint64
	refusal := lang.Error("list_error.zip")
	for _, file := range archive.File {
		if unpacked += min(file.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return errUnpacked
		}
		switch strings.ReplaceAll(file.Name, `\`, "/") {
		case "xl/workbook.xml":
			refusal = nil
		case "xl/workbook.bin":
			return lang.Error("list_error.xlsb")
		case "content.xml":
			return lang.Error("list_error.open_document")
		case "word/document.xml":
			return lang.Error("list_error.word")
		case "Index/Document.iwa":
			return lang.Error("list_error.iwork")
		}
	}
	return refusal
}

func damaged(cause error) error {
	return lang.Error("list_error.damaged_workbook", "Cause", cause)
}
