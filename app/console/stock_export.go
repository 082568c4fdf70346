package console

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"shelftalker/app/words"
	"shelftalker/bootstrap"
)

type stockExport struct {
	File string `arg:"" help:"The CSV file to write; - for standard output."`
	All  bool   `help:"Write a row for each listing, with its code and condition. Otherwise there is one for each ISBN."`
}

func (c stockExport) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		export, noun := app.Stock.Export, "book"
		if c.All {
			export, noun = app.Stock.ExportAll, "listing"
		}
		if c.File == "-" {
			_, err := export(ctx, t.Out)
			return err
		}
		// An existing file is replaced only once the new one is complete.
		file, err := os.CreateTemp(filepath.Dir(c.File), "."+filepath.Base(c.File)+".*")
		if err != nil {
			return err
		}
		defer os.Remove(file.Name())
		count, err := export(ctx, file)
		if err := errors.Join(err, file.Close(), checkNotBinary(c.File)); err != nil {
			return err
		}
		if err := errors.Join(os.Chmod(file.Name(), 0o644), os.Rename(file.Name(), c.File)); err != nil {
			return err
		}
		t.printLine("Wrote %s: %s.", c.File, words.Count(count, noun))
		return nil
	})
}

// checkNotBinary keeps a mistyped path from replacing the database, a backup or a device.
func checkNotBinary(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // there is nothing to lose
	}
	head := make([]byte, 512)
	if info.Mode().IsRegular() {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		size, _ := file.Read(head) // an empty file is text
		head = head[:size]
	}
	if !strings.HasPrefix(http.DetectContentType(head), "text/") {
		return fmt.Errorf("%s is there already and is not a text file, so it is left alone; choose another name", path)
	}
	return nil
}
