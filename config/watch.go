package config

import (
	"bytes"
	"log/slog"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
)

// watchedFile notices edits by comparing a file's content, which works however an editor saves: in place, by renaming,
// through a symlink, or keeping the old date.
type watchedFile struct {
	path    string
	last    []byte   // the content that the last poll read
	handled []byte   // the content that poll last reported
	similar []string // the misnamed files that have already been logged
}

// unread is content that no settings file has.
const unread = "\x00"

// poll reads the file. It reports an edit only when two polls in a row read the same content, so that a half-written
// file is never used.
func (f *watchedFile) poll(log *slog.Logger) (text []byte, edited bool, err error) {
	f.warnOfSimilarFiles(log)
	text, err = readYAML(f.path)
	if err != nil {
		text = []byte(err.Error())
	}
	settled := bytes.Equal(text, f.last)
	f.last = text
	if !settled || bytes.Equal(text, f.handled) {
		return nil, false, nil
	}
	f.handled = text
	return text, true, err
}

// settled reports whether the file is as poll last reported it.
func (f *watchedFile) settled() bool { return bytes.Equal(f.last, f.handled) }

// warnOfSimilarFiles logs, once each, the files that look like this one misnamed, such as cache.yml or cache.yaml.txt.
func (f *watchedFile) warnOfSimilarFiles(log *slog.Logger) {
	similar := similarFiles(f.path)
	for _, path := range similar {
		if !slices.Contains(f.similar, path) {
			log.Warn("a file of settings has the wrong name", "error", misnamedError(path, f.path))
		}
	}
	f.similar = similar
}

// CacheWatcher applies edits of cache.yaml to a running server.
type CacheWatcher struct {
	apply func(Cache)
	log   *slog.Logger

	mu       sync.Mutex
	file     watchedFile
	supplier *Supplier
	current  Cache
	rejected error
}

// WatchCache returns a watcher of cache.yaml in dir. It does nothing until Poll is called. current is the settings in use,
// and apply is called with each valid change.
func WatchCache(dir string, current Cache, apply func(Cache), log *slog.Logger) *CacheWatcher {
	file := watchedFile{path: filepath.Join(dir, "cache.yaml"), last: []byte(unread), handled: []byte(unread)}
	return &CacheWatcher{file: file, current: current, apply: apply, log: log}
}

// SetSupplier makes the watcher reject settings that this source cannot serve.
func (w *CacheWatcher) SetSupplier(supplier Supplier) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.supplier = &supplier
	if w.rejected != nil {
		w.file.handled = []byte(unread) // the edit may suit this source
	}
}

// Poll reads the file, and acts on an edit once the file has stopped changing.
func (w *CacheWatcher) Poll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	text, edited, err := w.file.poll(w.log)
	if !edited {
		return
	}
	settings := DefaultCache()
	if err == nil {
		err = decode(w.file.path, text, &settings, func() error {
			if w.supplier == nil || settings.PollChanges == w.current.PollChanges {
				return nil
			}
			return w.supplier.checkPoll(settings)
		})
	}
	w.rejected = err
	if err != nil {
		w.log.Error("an edit of the cache settings was rejected; the last good ones stay", "error", err)
		return
	}
	if reflect.DeepEqual(settings, w.current) {
		return
	}
	w.current = settings
	w.apply(settings)
	w.log.Info("the cache settings were reloaded", "policy", settings.Policy, "mode", settings.Mode)
}

// Rejected returns the reason why the file's current content is not in use, or nil if it is. It is a lang.Message.
func (w *CacheWatcher) Rejected() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.rejected
}
