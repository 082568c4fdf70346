package config

import (
	"bytes"
	"log/slog"
	"sync"

	"shelftalker/lang"
)

// Watcher applies edits of site.yaml, supplier.yaml and checkout.yaml to a running server.
type Watcher struct {
	log *slog.Logger

	mu      sync.Mutex
	current Settings
	files   []*watchedSettings
}

type watchedSettings struct {
	watchedFile
	read     func(*Settings) error
	rejected error
}

// Watch returns a watcher of the files that current was loaded from. Settings that LoadFiles did not make have none.
func Watch(current Settings, log *slog.Logger) *Watcher {
	w := &Watcher{current: current, log: log}
	if loaded := current.files; loaded != nil {
		w.files = []*watchedSettings{
			{watchedFile: watchedFile{path: current.path("site.yaml"), last: loaded.site, handled: loaded.site}, read: (*Settings).readSite},
			{watchedFile: watchedFile{path: current.path("supplier.yaml"), last: loaded.supplier, handled: loaded.supplier}, read: (*Settings).readSupplier},
			{watchedFile: watchedFile{path: current.path("checkout.yaml"), last: loaded.checkout, handled: loaded.checkout}, read: (*Settings).readCheckout},
		}
	}
	return w
}

// Poll reads the files, and calls apply with the settings after each valid edit. An error from apply rejects the edit.
// A rejected edit is tried again at each poll, since it may only lack a logo, or a line in .env.
func (w *Watcher) Poll(apply func(Settings) error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, file := range w.files {
		_, edited, _ := file.poll(w.log) // read reports the same error
		if !edited && (file.rejected == nil || !file.settled()) {
			continue
		}
		next, err := w.reread(file)
		if err == nil {
			err = apply(next)
		}
		file.rejected = err
		if err == nil {
			w.current = next
			w.log.Info("a file of settings was reloaded", "file", file.path)
		} else if edited {
			w.log.Error("an edit of the settings was rejected; the last good ones stay", "error", err)
		}
	}
}

func (w *Watcher) reread(file *watchedSettings) (Settings, error) {
	next := w.current
	next.files = new(*next.files)
	if reload := next.files.reloadEnv; reload != nil {
		if env, err := reload(); err == nil {
			next.Env.Get = env.Get // for a ${NAME} that was added to .env with the edit
		}
	}
	err := file.read(&next)
	// The defaults would erase visitors' details early, or take the stock off the site, only because a file was being replaced.
	emptied := func(before, after []byte) bool {
		return len(bytes.TrimSpace(before)) > 0 && len(bytes.TrimSpace(after)) == 0
	}
	if was := w.current.files; err == nil && (emptied(was.site, next.files.site) || emptied(was.supplier, next.files.supplier) || emptied(was.checkout, next.files.checkout)) {
		err = lang.Error("settings_file.emptied", "File", file.path)
	}
	return next, err
}

// Rejected returns the reasons why the files' current content is not in use.
func (w *Watcher) Rejected() (reasons []error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, file := range w.files {
		if file.rejected != nil {
			reasons = append(reasons, file.rejected)
		}
	}
	return reasons
}
