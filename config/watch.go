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
	path  string
	apply func(Cache)
	log   *slog.Logger

	mu       sync.Mutex
	last     []byte // what the last poll read
	handled  []byte
	inForce  Cache
	rejected error
	near     []string // the files under a near name that the log has told of
}

// WatchCache watches cache.yaml in dir, as often as Poll is called.
func WatchCache(dir string, inForce Cache, apply func(Cache), log *slog.Logger) *CacheWatcher {
	unread := []byte{0} // no settings file holds this
	return &CacheWatcher{path: filepath.Join(dir, "cache.yaml"), inForce: inForce, apply: apply, log: log, last: unread, handled: unread}
}

// Poll acts on an edit once two polls running have read the same, so never on a file half written.
func (w *CacheWatcher) Poll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.warnOfNearNames()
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
		err = decode(w.path, text, &settings)
	}
	if w.rejected = err; err != nil {
		w.log.Error("an edit of the cache settings was rejected; the last good ones stay", "error", err)
		return
	}
	if reflect.DeepEqual(settings, w.inForce) {
		return
	}
	w.inForce = settings
	w.apply(settings)
	w.log.Info("the cache settings were reloaded", "policy", settings.Policy, "mode", settings.Mode)
}

// warnOfNearNames tells of an edit that was saved beside cache.yaml, as cache.yml or cache.yaml.txt.
func (w *CacheWatcher) warnOfNearNames() {
	near := nearNames(w.path)
	for _, path := range near {
		if !slices.Contains(w.near, path) {
			w.log.Warn("a file of cache settings has the wrong name", "error", misnamed(path, w.path))
		}
	}
	w.near = near
}

// Rejected says why the file as it stands is not in force; nil if it is.
func (w *CacheWatcher) Rejected() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.rejected
}
