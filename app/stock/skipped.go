package stock

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"io"
	"strconv"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// maxShownProblems is how many problems a preview shows. The download has them all.
const maxShownProblems = 10

// Skip is a row that was left out, in whole or in part.
type Skip struct {
	Row         int // from 1, as a spreadsheet numbers it
	Code, Title string
	Reason      error
}

// skipList writes the skipped rows as gzipped CSV, because a till may have far more other goods than books.
type skipList struct {
	locale    *lang.Locale
	notChosen string // the commonest reason, put into words once
	data      bytes.Buffer
	zipped    *gzip.Writer
	out       *csv.Writer

	notBooks, problems int
	firstProblems      []Skip
}

func newSkipList(locale *lang.Locale) *skipList {
	s := &skipList{locale: locale, notChosen: locale.Sentence(errNotChosen)}
	s.zipped = gzip.NewWriter(&s.data)
	s.out = csv.NewWriter(s.zipped)
	s.out.UseCRLF = true
	// Without a byte-order mark Excel reads UTF-8 as the local code page.
	s.write("\ufeff"+locale.T("stock_preview.row"), locale.T("stock_field.isbn"), locale.T("stock_field.title"), locale.T("stock_preview.why"))
	return s
}

// add lists a row. It is a problem if it is, or may be, a book's.
func (s *skipList) add(skip Skip, isProblem bool) {
	skip.Code = book.Clip(oneLine(skip.Code), 40)
	skip.Title = book.Clip(oneLine(skip.Title), 100)
	reason := s.notChosen
	if skip.Reason != errNotChosen { //nolint:errorlint // it is never wrapped
		reason = s.locale.Sentence(skip.Reason)
	}
	s.write(strconv.Itoa(skip.Row), tabular.EscapeFormula(skip.Code), tabular.EscapeFormula(skip.Title), tabular.EscapeFormula(reason))
	if !isProblem {
		s.notBooks++
		return
	}
	s.problems++
	if s.problems <= maxShownProblems {
		s.firstProblems = append(s.firstProblems, skip)
	}
}

func (s *skipList) write(cells ...string) { _ = s.out.Write(cells) } // writing to memory cannot fail

// close returns the list, or nil if it is empty.
func (s *skipList) close() []byte {
	if s.notBooks+s.problems == 0 {
		return nil
	}
	s.out.Flush()
	_ = s.zipped.Close()
	return s.data.Bytes()
}

// WriteSkipped writes out, as CSV, a list that Plan.Skipped or models.Store.SkippedRows returned.
func WriteSkipped(to io.Writer, list []byte) error {
	rows, err := gzip.NewReader(bytes.NewReader(list))
	if err == nil {
		_, err = io.Copy(to, rows)
	}
	return err
}
