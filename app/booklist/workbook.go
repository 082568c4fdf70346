package booklist

import (
	"bytes"
	"fmt"

	"github.com/xuri/excelize/v2"

	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// maxStoredTexts bounds a workbook's different texts, which are all held in memory.
const maxStoredTexts = 500_000

// readWorkbook reads one visible sheet: the first with books under a header, or else the first with books.
func readWorkbook(data []byte) (list List, err error) {
	parts, err := tabular.OpenArchive(bytes.NewReader(data), int64(len(data)), maxUnpacked)
	if err != nil {
		return List{}, err
	}
	scanned, err := tabular.ScanWorkbook(parts, maxUnpacked, maxStoredTexts)
	if err != nil {
		return List{}, err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize can panic on a bad index in a damaged file
			list = List{}
			err = tabular.Damaged(fmt.Errorf("%v", cause))
		}
	}()
	// With equal limits nothing is unpacked to a temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return List{}, tabular.Damaged(err)
	}
	defer file.Close()

	var best sheet
	var sheets []sheet
	reader := sheetReader{file: file, scanned: scanned, bytesLeft: maxUnpacked}
	for _, name := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(name); !visible {
			continue
		}
		s, err := reader.read(name)
		if err != nil {
			return List{}, err
		}
		sheets = append(sheets, s)
		if s.rank() > best.rank() {
			best = s
		}
	}
	for _, s := range sheets {
		if s.name != best.name && len(s.Entries) > 0 {
			best.addWarning(lang.M("list_warning.other_sheet", "Read", escaped(best.name), "Ignored", escaped(s.name)))
		}
	}
	return best.List, nil
}
