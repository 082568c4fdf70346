package middleware

import (
	"context"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"shelftalker/app/auth"
	"shelftalker/app/web"
	"shelftalker/internal/allowance"
)

const (
	// smallForm is the size in bytes up to which a form is read at once, whoever sends it.
	smallForm = 128 << 10
	// largeFormWait is how long a larger one waits for its turn.
	largeFormWait = 30 * time.Second
)

// largeForms bounds the memory that forms take before their sender is known to be staff. Such a form may be a
// bookseller's long post, so it cannot be refused. Instead large ones take turns, MaxStaffText bytes at a time.
// Browsers that have signed in before have a queue of their own, so that strangers cannot crowd them out.
type largeForms struct {
	once             sync.Once
	strangers, known *semaphore.Weighted
}

// waitTurn returns when the request's body may be read. The caller calls done once it has answered.
func (s *Staff) waitTurn(c echo.Context) (done func(), err error) {
	r, size := c.Request(), c.Request().ContentLength
	if size < 0 || size > MaxStaffText { // not stated, or mostly files, which are not kept
		size = MaxStaffText
	}
	if size <= smallForm {
		return func() {}, nil
	}
	s.large.once.Do(func() {
		s.large.strangers = semaphore.NewWeighted(MaxStaffText)
		s.large.known = semaphore.NewWeighted(MaxStaffText)
	})
	queue := s.large.strangers
	if (&auth.Accounts{Store: s.Store}).KnowsBrowser(r) {
		queue = s.large.known
	}
	ctx, cancel := context.WithTimeout(r.Context(), largeFormWait)
	defer cancel()
	if err := queue.Acquire(ctx, size); err != nil {
		web.RetryAfter(c, largeFormWait)
		return nil, echo.ErrTooManyRequests.WithInternal(err)
	}
	allowance.Exempt(r)
	allowBodyTime(c, guestBodyTime) // the wait has used up the server's own limit
	return func() { queue.Release(size) }, nil
}

// allowBodyTime gives the client this long from now to send its body, and time after that to be answered.
func allowBodyTime(c echo.Context, limit time.Duration) {
	web.AllowTime(c, limit, limit+formTime+5*time.Second)
}
