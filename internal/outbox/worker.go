package outbox

import (
	"context"
	"errors"
	"sync"
	"time"

	"shelftalker/internal/db"
)

// Worker sends the messages of some kinds, one batch at a time. Each outside service has its own, so that one which hangs
// holds up no other. Any number of servers may run the same one.
type Worker struct {
	DB    *db.DB
	Kinds []Kind
	// Send makes the call. A batch may come a second time, if a server dies before it has recorded the first.
	Send func(context.Context, Batch) error

	mu         sync.Mutex
	unrecorded *attempt // the last attempt, while the database has not taken its result
}

type attempt struct {
	first   Message
	failure error
}

// Work sends all that is due. It is a db.Work, for a job that watches db.JobOutbox.
func (w *Worker) Work(ctx context.Context) (next time.Time, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for {
		// Nothing is claimed until the last result is stored, or a delivered message would come round again.
		if last := w.unrecorded; last != nil {
			if err := Finish(context.WithoutCancel(ctx), w.DB, w.Kinds, last.first, last.failure); err != nil {
				return time.Time{}, err
			}
			w.unrecorded = nil
		}
		next, err := db.FirstTime(ofKinds(w.DB.Read(ctx), w.Kinds), "due_at")
		if err != nil || next.IsZero() || next.After(w.DB.Now()) {
			return next, err
		}
		batch, err := Claim(ctx, w.DB, w.Kinds)
		if errors.Is(err, db.ErrNotFound) { // another server was quicker
			continue
		}
		if err != nil {
			return time.Time{}, err
		}
		w.unrecorded = &attempt{batch.Message, w.Send(ctx, batch)}
	}
}
