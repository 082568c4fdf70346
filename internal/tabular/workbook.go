package tabular

import (
	"archive/zip"
	"bytes"
	"io"
	"regexp"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// IsZip reports whether a file starts as a zip archive does, and so may be an xlsx workbook.
func IsZip(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// maxParts is far more than a workbook has, even with a picture in each row of a list.
const maxParts = 20_000

// OpenArchive accepts a zip file only if it is an xlsx workbook that unpacks to at most maxUnpacked bytes. It returns the
// archive's parts. Their stated sizes can be trusted, because archive/zip refuses to read past them.
func OpenArchive(file io.ReaderAt, size int64, maxUnpacked uint64) ([]*zip.File, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, Damaged(err)
	}
	if len(archive.File) > maxParts {
		return nil, errTooIntricate
	}
	var unpacked uint64
	refusal := lang.Error("list_error.zip")
	for _, part := range archive.File {
		unpacked += min(part.UncompressedSize64, maxUnpacked+1)
		if unpacked > maxUnpacked {
			return nil, UnpacksTooLarge(int(maxUnpacked))
		}
		switch PartName(part) {
		case "xl/workbook.xml":
			refusal = nil
		case "xl/workbook.bin":
			return nil, lang.Error("list_error.xlsb")
		case "content.xml":
			return nil, lang.Error("list_error.open_document")
		case "word/document.xml":
			return nil, lang.Error("list_error.word")
		case "index/document.iwa":
			return nil, lang.Error("list_error.iwork")
		}
	}
	return archive.File, refusal
}

// PartName is a part's path in its archive, in lower case and with forward slashes.
func PartName(part *zip.File) string { return normalPath(part.Name) }

func normalPath(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

// UnpacksTooLarge is the error for a workbook that is over a limit, in bytes, once it is unpacked.
func UnpacksTooLarge(limit int) error {
	return lang.Error("list_error.unpacks_too_large", "Limit", limit>>20)
}

// Damaged is the error for a workbook that cannot be read.
func Damaged(cause error) error { return lang.Error("list_error.damaged_workbook", "Cause", cause) }

// storedNumber matches the way that Google Sheets and Java programs store a long number, such as 9.78230202719E12. Unlike
// the 9.78014E+12 that a spreadsheet displays, it is exact: only final zeros are omitted.
var storedNumber = regexp.MustCompile(`^\d\.\d+E\d\d?$`)

// PlainNumber writes out a number that a workbook stores with an exponent. It returns any other cell as it is.
func PlainNumber(cell string) string {
	if len(cell) < 5 || cell[1] != '.' || !storedNumber.MatchString(cell) {
		return cell
	}
	value, _ := strconv.ParseFloat(cell, 64)
	return strconv.FormatFloat(value, 'f', -1, 64)
}
