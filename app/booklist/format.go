package booklist

import (
	"archive/zip"
	"bytes"
	"fmt"
	"net/http"
	"strings"
)

var errUnpacked = fmt.Errorf("the file unpacks to more than %d MB; save the sheet as CSV", maxUnpacked>>20)

func wrongFormat(what string) error {
	return fmt.Errorf("the file is %s; save the list as xlsx, CSV or plain text", what)
}

// refuseOtherFormats names the files that people take for lists. Searching
// their bytes for digits would give part of a list and look like success.
func refuseOtherFormats(data []byte) error {
	kind := http.DetectContentType(data)
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return wrongFormat("an old Excel or Word file (.xls, .doc), or a workbook with a password")
	case bytes.HasPrefix(data, []byte(`{\rtf`)):
		return wrongFormat("a rich text document (.rtf)")
	case kind == "application/pdf":
		return wrongFormat("a PDF")
	case kind == "application/x-gzip":
		return wrongFormat("a compressed archive")
	case kind == "image/bmp" && bytes.IndexByte(data, 0) < 0:
		return nil // text that starts with "BM"
	case strings.HasPrefix(kind, "image/"), len(data) > 12 && string(data[4:10]) == "ftyphe":
		return wrongFormat("a picture")
	}
	return nil
}

// looksBinary forgives the odd control character, which tills do leave in text.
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

// checkArchive accepts a zip file only if it is an xlsx workbook of a bearable
// size. The stated sizes can be trusted: archive/zip refuses to read past them.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	var unpacked uint64
	refusal := wrongFormat("a zip archive")
	for _, file := range archive.File {
		if unpacked += min(file.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return errUnpacked
		}
		switch strings.ReplaceAll(file.Name, `\`, "/") {
		case "xl/workbook.xml":
			refusal = nil
		case "xl/workbook.bin":
			return wrongFormat("a binary Excel workbook (.xlsb)")
		case "content.xml":
			return wrongFormat("an OpenDocument file (.ods, .odt)")
		case "word/document.xml":
			return wrongFormat("a Word document")
		case "Index/Document.iwa":
			return wrongFormat("a Numbers or Pages document")
		}
	}
	return refusal
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or incomplete; save it again (%w)", cause)
}
