package models_test

import (
	"fmt"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestAFailingBookTaskBacksOffExponentially(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		ctx, clock, isbn := t.Context(), rig.NewClock(), rig.ISBN(1)
		store, err := models.NewStore(ctx, db.Open(t), clock.Now)
		rig.Check(t, err)
		answer := func(result models.LookedUp) {
			rig.Check(t, store.StoreDetails(ctx, map[book.ISBN]models.LookedUp{isbn: result}))
		}
		claimsAfter := func(wait time.Duration) string {
			clock.Advance(wait)
			details, err := store.ClaimDetails(ctx, nil, false, 10)
			rig.Check(t, err)
			covers, err := store.ClaimCovers(ctx, 10)
			rig.Check(t, err)
			return fmt.Sprint(len(details), len(covers))
		}
		pending := func() bool {
			b, err := store.Book(ctx, isbn)
			rig.Check(t, err)
			return b.DetailsPending(clock.Now())
		}
		const cover = "https://covers.example/1.jpg"
		rig.Check(t, store.AddBooks(ctx, []book.ISBN{isbn}))
		answer(models.LookedUp{Details: book.Details{CoverURL: cover}, Failed: true})
		rig.Equal(t, "the first claims", claimsAfter(0), "1 1")

		for _, minutes := range []time.Duration{10, 20, 40, 80, 160, 320, 640, 1280, 1440, 1440} {
			wait := minutes * time.Minute
			answer(models.LookedUp{Failed: true})
			rig.Equal(t, "pending after a failure", pending(), true)
			rig.Equal(t, fmt.Sprint("claims just before ", wait), claimsAfter(wait-time.Second), "0 0")
			rig.Equal(t, fmt.Sprint("claims after ", wait), claimsAfter(time.Second), "1 1")
		}

		answer(models.LookedUp{})
		rig.Check(t, store.StoreCover(ctx, isbn, cover, nil))
		rig.Equal(t, "pending after an answer", pending(), false)
		rig.Equal(t, "claims when an incomplete book is due again", claimsAfter(30*24*time.Hour), "1 0")
		rig.Equal(t, "claims after the next first failure", claimsAfter(10*time.Minute), "1 0")
	})
}
