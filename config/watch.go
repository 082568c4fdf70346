package config

import (
	"bytes"
	"log/slog"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
)

// CacheWatcher applies edits of cache.yaml to a running server. It compares the file's content, which
// works however an editor saves: in place, by renaming, through a symlink, or keeping the old date.
type CacheWatcher struct {
	// Supplier, if it is set before the first Poll, makes the watcher reject settings that this source cannot serve.
	Supplier *Supplier

	path  string
	apply func(Cache)
	log   *slog.Logger

	mu       sync.Mutex
	last     []byte // the content that the last poll read
	handled  []byte // the content that was last applied or rejected
	current  Cache
	rejected error
	similar  []string // the misnamed files that have already been logged
}

// WatchCache returns a watcher of cache.yaml in dir. It does nothing until Poll is called. current is the settings in use,
// and apply is called with each valid change.
func WatchCache(dir string, current Cache, apply func(Cache), log *slog.Logger) *CacheWatcher {
	unread := []byte{0} // no settings file holds this
	return &CacheWatcher{path: filepath.Join(dir, "cache.yaml"), current: current, apply: apply, log: log, last: unread, handled: unread}
}

// Poll reads the file. It acts on an edit only when two polls in a row read the same content, so that a
// half-written file is never used.
func (w *CacheWatcher) Poll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.warnOfSimilarFiles()
	text, err := readYAML(w.path)
	if err != nil {
		text = []byte(err.Error())
	}
	settled := bytes.Equal(text, w.last)
	if w.last = text; !settled || bytes.Equal(text, w.handled) {
		return
	}
	w.handled = text
	settings := DefaultCache()
	if err == nil {
		err = decode(w.path, text, &settings, func() error {
			if w.Supplier == nil {
				return nil
			}
			return w.Supplier.checkPoll(settings)
		})
	}
	if w.rejected = err; err != nil {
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

// warnOfSimilarFiles logs, once each, the files that look like a misnamed cache.yaml, such as cache.yml or cache.yaml.txt.
func (w *CacheWatcher) warnOfSimilarFiles() {
	similar := similarFiles(w.path)
	for _, path := range similar {
		if !slices.Contains(w.similar, path) {
			w.log.Warn("a file of cache settings has the wrong name", "error", misnamedError(path, w.path))
		}
	}
	w.similar = similar
}

// Rejected returns the reason why the file's current content is not in use, or nil if it is. It is a lang.Message.
func (w *CacheWatcher) Rejected() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.rejected
}
