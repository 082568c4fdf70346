package db_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"shelftalker/internal/db"
	"shelftalker/tests/rig"
)

func TestAJobRestsUntilItsTopicOrItsTime(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		ctx, clock := t.Context(), rig.NewClock()
		open := func() *db.DB {
			d, err := db.New(ctx, stored.Open(t), db.Options{Clock: clock.Now})
			rig.Check(t, err)
			return d
		}
		mine, theirs := open(), open()
		var runs int
		var next time.Time
		var failure error
		job := mine.Watch(db.JobOrders, db.AnyBook).Job("test", time.Second, func(context.Context) (time.Time, error) {
			runs++
			return next, failure
		})
		works := func(when string, want bool) {
			t.Helper()
			runs = 0
			rig.Check(t, mine.PollChanges(ctx))
			rig.Equal(t, "the failure "+when, job.Do(ctx), failure)
			rig.Equal(t, "it works "+when, runs == 1, want)
		}
		announce := func(topic db.Topic) {
			rig.Check(t, theirs.Write(ctx, func(tx *db.Tx) error {
				tx.Announce(topic)
				return nil
			}))
		}

		works("at the start", true)
		works("at the next tick", false)
		announce(db.JobOutbox)
		works("for another job's topic", false)
		for _, topic := range []db.Topic{db.JobOrders, db.BookTopic(rig.ISBN(1)), db.TopicEverything} {
			announce(topic)
			works("for another server's "+string(topic), true)
		}

		next = clock.Now().Add(70 * time.Second)
		clock.Advance(59 * time.Second)
		works("within a minute", false)
		clock.Advance(time.Second)
		works("after a minute", true)
		next = time.Time{}
		clock.Advance(9 * time.Second)
		works("before its time", false)
		clock.Advance(time.Second)
		works("at its time", true)

		failure = errors.New("down")
		clock.Advance(-time.Second)
		works("when the clock is set back", true)
		failure = nil
		works("after a failure", true)
		works("after that", false)
	})
}
