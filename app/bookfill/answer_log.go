package bookfill

import (
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// answerTTL is how long a source is not asked again about a book that it has answered for.
const answerTTL = 24 * time.Hour

// answerTimes is when each source, by name, answered about a book.
type answerTimes map[string]time.Time

// answerLog remembers which sources have answered for a book that must be retried because another source failed. The retry
// skips them, to save their quotas.
type answerLog struct {
	mu     sync.Mutex
	byISBN map[book.ISBN]answerTimes
}

// take removes the books' entries from the log, and returns those newer than answerTTL.
func (a *answerLog) take(books []*models.Book, now time.Time) map[book.ISBN]answerTimes {
	a.mu.Lock()
	defer a.mu.Unlock()
	taken := map[book.ISBN]answerTimes{}
	for _, b := range books {
		taken[b.ISBN] = answerTimes{}
		for name, at := range a.byISBN[b.ISBN] {
			if now.Sub(at) < answerTTL {
				taken[b.ISBN][name] = at
			}
		}
		delete(a.byISBN, b.ISBN)
	}
	return taken
}

func (a *answerLog) put(isbn book.ISBN, times answerTimes) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.byISBN == nil {
		a.byISBN = map[book.ISBN]answerTimes{}
	}
	a.byISBN[isbn] = times
}
