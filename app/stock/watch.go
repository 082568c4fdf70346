package stock

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"shelftalker/app/models"
	"shelftalker/lang"
)

// quietPolls is how many polls in a row must find a file unchanged before it counts as no longer being written.
const quietPolls = 5

// Watcher imports a file whenever it has changed and is no longer being written.
type Watcher struct {
	Importer *Importer
	Path     string // a file, or a folder whose newest file is meant

	seen  version
	quiet int
}

// version tells one state of a file from the next.
type version struct {
	path           string
	size, modified int64
}

// Poll looks at the file once. A server calls it every second.
func (w *Watcher) Poll(ctx context.Context) error {
	current, err := w.stat()
	if current != w.seen {
		w.seen, w.quiet = current, 0
	}
	missing := errors.Is(err, os.ErrNotExist) // the till has yet to write it, or has removed it in order to write another
	if err != nil && !missing {
		return err
	}
	w.quiet++
	if w.quiet != quietPolls {
		return nil
	}
	if missing {
		w.Importer.Log.Warn("there is no stock file at STOCK_FILE; it will be imported when it appears", "path", w.Path)
		return nil
	}
	if err := w.importOnce(ctx); err != nil {
		w.quiet = 0
		return err
	}
	return nil
}

// importOnce imports the file, unless the history shows that some server has dealt with this version of it.
func (w *Watcher) importOnce(ctx context.Context) error {
	im := w.Importer
	request := Request{Via: models.ViaFolder, FileName: filepath.Base(w.seen.path), fingerprint: fmt.Sprint(w.seen.size, "-", w.seen.modified)}
	file, err := im.Open(w.seen.path)
	if errors.Is(err, ErrTooLarge) {
		return im.Refuse(ctx, request, err)
	} else if err != nil {
		// The till may have the file locked, so this is tried again. Staff are told only once.
		request.fingerprint += "-unread"
		return errors.Join(err, im.Refuse(ctx, request, lang.Error("stock_error.unreadable", "Cause", err)))
	}
	defer file.Close()
	if current, err := w.stat(); err != nil || current != w.seen { // the till has started again
		return err
	}
	p, err := im.Import(ctx, file, request)
	switch {
	case err != nil:
	case p.Refusal != nil:
		im.Log.Warn("the stock file was refused", "file", w.seen.path, "reason", p.Refusal)
	case p.Layout != nil:
		im.Log.Info("imported the stock file", "file", w.seen.path, "books", p.Report.Books)
	}
	return err
}

func (w *Watcher) stat() (newest version, err error) {
	info, err := os.Stat(w.Path)
	if err != nil {
		return version{}, err
	}
	if !info.IsDir() {
		return version{w.Path, info.Size(), info.ModTime().UnixNano()}, nil
	}
	entries, err := os.ReadDir(w.Path)
	for _, entry := range entries {
		// Hidden files, and those with other endings, are unfinished downloads and the like.
		name := entry.Name()
		if strings.ContainsAny(name[:1], ".~") || !slices.Contains([]string{".csv", ".tsv", ".tab", ".txt", ".asc", ".xlsx"}, strings.ToLower(filepath.Ext(name))) {
			continue
		}
		if info, err := entry.Info(); err == nil && !info.IsDir() && info.ModTime().UnixNano() >= newest.modified {
			newest = version{filepath.Join(w.Path, name), info.Size(), info.ModTime().UnixNano()}
		}
	}
	if err == nil && newest.path == "" {
		err = os.ErrNotExist
	}
	return newest, err
}
