//go:build linux

package load

import (
	"net/http"
	"sync"
	"syscall"
	"testing"

	"gorm.io/gorm"

	"shelftalker/tests/rig"
)

// holdWriteLock takes the lock that all writers share, as a stuck writer would.
func holdWriteLock(t *testing.T, db *gorm.DB) (release func()) {
	tx := db.Begin()
	rig.Check(t, tx.Exec("UPDATE counters SET value = value").Error)
	release = sync.OnceFunc(func() { rig.Check(t, tx.Rollback().Error) })
	t.Cleanup(release)
	return release
}

func reserveForm(server *process) *rig.Form {
	return server.client().Get("/books/"+string(rig.ISBN(1))+"/reserve").Form("main form").Fill("name", "A. Reader", "contact", "reader@home.example")
}

func TestAServerFrozenInsideAWriteDoesNotStopTheOthers(t *testing.T) {
	t.Parallel()
	s := newShop(t, rig.MySQL(t), "")
	s.publish("picks", rig.ISBNs(1))
	frozen, other, db := s.server().start(), s.server().start(), s.db.Open(t)
	stuck, waiting := reserveForm(frozen), reserveForm(other)
	rig.Check(t, other.running.Process.Signal(syscall.SIGSTOP)) // so that its jobs do not queue for the lock first

	// The server is frozen while it waits for the lock, which it is then given.
	release := holdWriteLock(t, db)
	answer := make(chan *rig.Page)
	go func() { answer <- stuck.Press("") }()
	rig.Eventually(t, "a write waits for the lock", func() bool {
		var count int64
		rig.Check(t, db.Table("information_schema.processlist").Where("db = DATABASE() AND info LIKE 'SELECT * FROM `counters`%FOR UPDATE'").Count(&count).Error)
		return count > 0
	})
	rig.Check(t, frozen.running.Process.Signal(syscall.SIGSTOP))
	thaw := func() { rig.Check(t, frozen.running.Process.Signal(syscall.SIGCONT)) }
	t.Cleanup(thaw)
	release()
	rig.Check(t, other.running.Process.Signal(syscall.SIGCONT))

	waiting.Press("").Is(http.StatusOK, "Your reservation")
	thaw()
	page := <-answer
	if page.Status != http.StatusOK { // it may have been a job's write that was cut off, and not the request's
		page.Is(http.StatusServiceUnavailable, "A. Reader").Form("main form").Press("").Is(http.StatusOK, "Your reservation")
	}
}

func TestAWriteThatCannotGetTheLockHandsBackWhatWasTyped(t *testing.T) {
	t.Parallel()
	var servers sync.WaitGroup // side by side, since each waits out the deadline
	for _, db := range []rig.Database{rig.SQLite(t), rig.MySQL(t)} {
		s := newShop(t, db, "")
		s.publish("picks", rig.ISBNs(1))
		server := s.server().start()
		reservation, post := reserveForm(server), s.staff(server).Get("/admin/posts/new").Form("#editor").Fill("title", "Typed with care")
		release := holdWriteLock(t, db.Open(t))
		servers.Go(func() {
			held := make(chan *rig.Page)
			go func() { held <- post.Press("save") }()
			reservation.Press("").Is(http.StatusServiceUnavailable, "A. Reader")
			tryAgain := (<-held).Is(http.StatusServiceUnavailable, "Typed with care")
			server.client().Get("/healthz").Is(http.StatusServiceUnavailable)

			release()
			tryAgain.Form("main form").Press("").Is(http.StatusOK, "Saved as a draft")
			monitor := server.client()
			rig.Eventually(t, "it is healthy again", func() bool { return monitor.Get("/healthz").Status == http.StatusOK })
		})
	}
	servers.Wait()
}
