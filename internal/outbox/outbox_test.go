package outbox_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/tests/rig"
)

var (
	urgent = outbox.Kind{Name: "urgent", Priority: outbox.Urgent}
	usual  = outbox.Kind{Name: "usual", About: "things"}
	bulk   = outbox.Kind{Name: "bulk", Priority: outbox.Bulk}
)

type fixture struct {
	t     *testing.T
	db    *db.DB
	clock *rig.Clock
}

func each(t *testing.T, test func(*testing.T, fixture)) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		clock := rig.NewClock()
		d, err := db.New(t.Context(), stored.Open(t), db.Options{Clock: clock.Now})
		rig.Check(t, err)
		test(t, fixture{t, d, clock})
	})
}

func (f fixture) add(kind outbox.Kind, messages ...outbox.Message) {
	rig.Check(f.t, f.db.Write(f.t.Context(), func(tx *db.Tx) (err error) {
		for _, m := range messages {
			err = errors.Join(err, outbox.Add(tx, kind, m))
		}
		return err
	}))
}

// work runs a worker once, and returns how long it then means to rest; 0 for ever.
func (f fixture) work(send func(outbox.Batch) error, kinds ...outbox.Kind) time.Duration {
	worker := outbox.Worker{DB: f.db, Kinds: kinds, Send: func(_ context.Context, batch outbox.Batch) error { return send(batch) }}
	next, err := worker.Work(f.t.Context())
	rig.Check(f.t, err)
	return max(0, next.Sub(f.clock.Now()))
}

func TestAnUrgentMessageOvertakesThoseThatAreBeingSent(t *testing.T) {
	each(t, func(t *testing.T, f fixture) {
		f.add(bulk, make([]outbox.Message, 4)...)
		f.clock.Advance(time.Minute)
		var sent []string
		f.work(func(batch outbox.Batch) error {
			sent = append(sent, batch.Kind)
			if len(sent) == 2 {
				f.add(usual, outbox.Message{})
				f.add(urgent, outbox.Message{})
			}
			return nil
		}, bulk, usual, urgent)
		rig.Equal(t, "the order", strings.Join(sent, " "), "bulk bulk urgent usual bulk bulk")
	})
}

func TestACallKeepsItsPayloadThroughRetriesAndCommitsWithItsHooks(t *testing.T) {
	each(t, func(t *testing.T, f fixture) {
		refund := outbox.Kind{Name: "refund", Ended: func(tx *db.Tx, batch outbox.Batch, outcome outbox.Outcome) error {
			return tx.WriteShared("ended", fmt.Sprint(batch.Payload, " ", outcome == outbox.Sent))
		}}
		cause := errors.New("its cause was not stored")
		err := f.db.Write(t.Context(), func(tx *db.Tx) error {
			return errors.Join(outbox.Add(tx, refund, outbox.Message{Payload: "lost"}), cause)
		})
		rig.Equal(t, "the write fails", errors.Is(err, cause), true)
		f.add(refund, outbox.Message{Payload: `{"amount":1250}`})
		f.add(usual, outbox.Message{})

		for _, wait := range []time.Duration{2 * time.Second, 4 * time.Second} {
			rig.Equal(t, "the wait after a failure", f.work(func(outbox.Batch) error { return errors.New("down") }, refund), wait)
			f.clock.Advance(wait)
		}
		rig.Equal(t, "the rest once it has gone", f.work(func(batch outbox.Batch) error {
			rig.Equal(t, "the attempt", fmt.Sprint(batch.Attempts, " ", batch.LastError), "3 down")
			return nil
		}, refund), 0)
		var ended string
		rig.Check(t, db.ReadShared(f.db.Read(t.Context()), "ended", &ended))
		rig.Equal(t, "what the hook stored", ended, `{"amount":1250} true`)

		left, err := outbox.About(f.db.Read(t.Context()), usual.About, []int64{0})
		rig.Check(t, err)
		rig.Equal(t, "another worker's message is untouched", len(left) == 1 && left[0].Attempts == 0, true)
	})
}

func TestAGroupThatIsDueIsOneBatchAndOneServers(t *testing.T) {
	each(t, func(t *testing.T, f fixture) {
		later := f.clock.Now().Add(time.Minute)
		f.add(usual, outbox.Message{AboutID: 1, GroupID: 7}, outbox.Message{AboutID: 2}, outbox.Message{AboutID: 3, GroupID: 7}, outbox.Message{AboutID: 4, GroupID: 7, DueAt: later})
		var batches []string
		note := func(who string, batch outbox.Batch) {
			batches = append(batches, fmt.Sprint(who, slices.Sorted(slices.Values(batch.AboutIDs))))
		}
		rest := f.work(func(batch outbox.Batch) error {
			note("first", batch)
			f.work(func(batch outbox.Batch) error {
				note("second", batch)
				return outbox.ErrOutdated
			}, usual)
			return fmt.Errorf("no such mailbox: %w", outbox.ErrUndeliverable)
		}, usual)
		rig.Equal(t, "the batches", strings.Join(batches, " "), "first[1 3] second[2]")
		rig.Equal(t, "the rest", rest, time.Minute)
		failed, err := outbox.Failed(f.db.Read(t.Context()))
		rig.Check(t, err)
		rig.Equal(t, "both of the group are given up", len(failed) == 2 && failed[0].GivenUp() && failed[1].GivenUp(), true)
	})
}
