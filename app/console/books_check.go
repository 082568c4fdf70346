package console

import (
	"fmt"
	"io"
	"os"

	"shelftalker/app/booklist"
)

type booksCheck struct {
	File string `arg:"" help:"Text, CSV, TSV, xlsx or ONIX; - for standard input."`
}

func (c booksCheck) Run(t Terminal) error {
	entries, err := t.readList(c.File, booklist.Read)
	for _, entry := range entries {
		t.printLine("%s", entry.ISBN)
	}
	return err
}

// readList reads a list of books from path, or from standard input for "-". It prints the warnings, the skipped rows and the
// columns that notes come from. A list without books is an error.
func (t Terminal) readList(path string, read func(io.Reader) (booklist.List, error)) ([]booklist.Entry, error) {
	content := io.NopCloser(t.In)
	if path != "-" {
		var err error
		content, err = os.Open(path)
		if err != nil {
			return nil, err
		}
	}
	defer content.Close()
	list, err := read(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, warning := range list.Warnings {
		t.warn("%s", warning)
	}
	for _, column := range list.NoteColumns {
		t.warn("the text of the column %q will be published as the books' notes", column)
	}
	for _, skip := range list.Skipped {
		t.warn("skipped %s", skip)
	}
	if len(list.Entries) == 0 {
		return nil, fmt.Errorf("%s: no ISBN was found", path)
	}
	return list.Entries, nil
}
