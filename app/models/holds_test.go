package models_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/orders"
	"shelftalker/tests/rig"
)

// Whatever happens, the held copies fit the count, and pages offer no more than the rest.
func TestNoCopyIsPromisedTwice(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		ctx, isbn, dice, clock, sql := t.Context(), rig.ISBN(1), rand.New(rand.NewPCG(1, 1)), rig.NewClock(), db.Open(t)
		store, err := models.NewStore(ctx, sql, clock.Now)
		rig.Check(t, err)
		terms := orders.Terms{HoldFor: time.Hour, WaitFor: 2 * time.Hour, Zone: time.UTC}
		actions := []orders.Action{
			orders.ActionReady, orders.ActionReady, orders.ActionOrdered, orders.ActionCollect, orders.ActionCancel, orders.ActionReopen, orders.ActionToOrder,
		}
		post, err := store.SavePost(ctx, models.Edit{Content: models.Content{Title: "Picks", Picks: []models.Pick{{ISBN: isbn}}}})
		rig.Check(t, err)

		var lines []orders.Line
		var count, promised, flagged int
		var countedAt time.Time
		var last orders.Moved
		for turn := range 400 {
			clock.Advance(time.Minute)
			linesBefore := len(lines)
			switch roll := dice.IntN(10); {
			case roll == 0 || turn == 0:
				count, countedAt = 1+dice.IntN(8), clock.Now()
				err = store.CorrectBook(ctx, isbn, models.Correction{Offer: book.Offer{Stock: book.InStock, Count: count}})
			case roll < 4 || len(lines) == 0:
				wanted := orders.WantedBook{ISBN: isbn, Quantity: 1 + dice.IntN(2), MayOrder: dice.IntN(2), StockChecked: true}
				_, err = store.OrderStore().Place(ctx, orders.NewOrder{Token: fmt.Sprint(turn), Books: []orders.WantedBook{wanted}}, terms)
				if errors.Is(err, orders.ErrCopyGone) {
					err = nil
				}
			case roll == 4 && last.Step != "":
				last, err = store.OrderStore().Undo(ctx, last.Step, 0, "Staff", terms)
			default:
				id := lines[len(lines)-1-dice.IntN(min(6, len(lines)))].ID
				last, err = store.OrderStore().Move(ctx, orders.Move{IDs: []int64{id}, Action: actions[dice.IntN(len(actions))], By: "Staff"}, terms)
			}
			rig.Check(t, errors.Join(err, store.OrderStore().Lapse(ctx, terms), sql.Order("id").Find(&lines).Error))

			counted, free := 0, count
			for _, r := range lines {
				if r.Hold == orders.HoldCounted {
					counted += r.Quantity
				}
				if r.OnHold() || r.Status == orders.StatusOrdered || r.Status == orders.StatusCollected && r.Hold != "" && !r.ClosedAt.Before(countedAt) {
					free -= r.Quantity
				}
				if r.Hold == orders.HoldMissing {
					flagged++
				}
			}
			for _, r := range lines[linesBefore:] {
				if r.Kind == orders.FromShelf {
					promised++
					rig.Equal(t, fmt.Sprint("a new promise is covered at turn ", turn), free >= 0 && r.Hold == orders.HoldCounted, true)
				}
			}
			post, err = store.Post(ctx, post.ID)
			rig.Check(t, err)
			if counted > count || post.Books[0].Count != max(0, free) {
				t.Fatalf("turn %d: of %d copies, %d are held and %d are free, but the post shows %+v", turn, count, counted, free, post.Books[0].Offer)
			}
		}
		rig.Equal(t, "the run made promises, and lost copies", promised > 10 && flagged > 0, true)
	})
}
