package tests

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/stock"
	"shelftalker/config"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/tests/rig"
)

var sequences = flag.Int("sequences", 12, "how many random sequences each model test plays; the nth has the seed n")

// playSequences runs play once for each seed. If one fails, it prints the steps that play has noted.
func playSequences(t *testing.T, play func(t *testing.T, random *rand.Rand, note func(string, ...any))) {
	t.Parallel()
	for seed := range *sequences {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			var steps []string
			defer func() {
				if t.Failed() {
					t.Log("the steps were:\n" + strings.Join(steps, "\n"))
				}
			}()
			play(t, rand.New(rand.NewPCG(uint64(seed), 0)), func(format string, args ...any) { steps = append(steps, fmt.Sprintf(format, args...)) })
		})
	}
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// deskModel is what a bookseller and the customers know, kept apart from how the shop stores it.
type deskModel struct {
	*shop
	random *rand.Rand
	note   func(string, ...any)
	terms  orders.Terms

	counts []int            // of books 1 and 2, in the last file
	taken  map[int64]bool   // the lines that were collected from that count
	heard  map[int64]string // what each line's customer last learnt: see standing
	steps  []deskStep
}

// deskStep is a bookseller's click, with the lines as they were before it.
type deskStep struct {
	name   string
	before map[int64]orders.Line
}

func TestTheDeskKeepsItsPromisesInAnyOrder(t *testing.T) {
	playSequences(t, func(t *testing.T, random *rand.Rand, note func(string, ...any)) {
		s := openShop(t, rig.SQLite(t), settings{"supplier.yaml": "offers: none\n"})
		d := &deskModel{shop: s, random: random, note: note, taken: map[int64]bool{}, heard: map[int64]string{}}
		// The server has no mail, so the outbox is this test's to empty.
		d.terms = orders.Terms{HoldFor: 14 * config.Day, WaitFor: 180 * config.Day, Zone: time.UTC, Mail: true, UndoTime: 8 * time.Second}
		s.stopServing()
		d.importFile()
		d.order()
		steps := []func(){d.order, d.order, d.move, d.move, d.move, d.move, d.move, d.undo, d.undo, d.split, d.cancel, d.importFile, d.wait, d.sendMail, d.sendMail}
		for i := 0; i < 60 && !t.Failed(); i++ {
			s.clock.Advance(time.Second)
			pick(random, steps)()
			d.checkCopies()
			d.checkNews()
		}
	})
}

func (d *deskModel) lines() (lines []orders.Line) {
	rig.Check(d.t, d.app.DB.Order("id").Find(&lines).Error)
	return lines
}

func (d *deskModel) linesByID() map[int64]orders.Line {
	byID := map[int64]orders.Line{}
	for _, r := range d.lines() {
		byID[r.ID] = r
	}
	return byID
}

func standing(r orders.Line) string {
	switch {
	case r.Status == orders.StatusNew && r.Kind == orders.FromShelf:
		return "held"
	case r.Status == orders.StatusNew, r.Status == orders.StatusOrdered:
		return "awaited"
	}
	return string(r.Status)
}

func (d *deskModel) order() {
	n, copies := 1+d.random.IntN(2), 1+d.random.IntN(3)
	d.note("order %d of book %d", copies, n)
	order := orders.NewOrder{Token: fmt.Sprint(d.random.Uint64()), Name: "Ann", Email: "ann@home.example"}
	order.Books = []orders.WantedBook{{ISBN: rig.ISBN(n), Quantity: copies, MayOrder: copies, StockChecked: true}}
	_, err := d.app.Store.OrderStore().Place(d.t.Context(), order, d.terms)
	rig.Check(d.t, err)
	for _, r := range d.lines() {
		if d.heard[r.ID] == "" {
			d.heard[r.ID] = standing(r)
		}
	}
}

func (d *deskModel) move() {
	before, lines := d.linesByID(), d.lines()
	move := orders.Move{By: "Bo", Unseen: d.random.IntN(2) == 0}
	move.Action = pick(d.random, []orders.Action{"ready", "ready", "collected", "collected", "cancelled", "ordered", "to_order", "new", "new", "extend", "told", "put_back"})
	for range 1 + d.random.IntN(3) {
		move.IDs = append(move.IDs, pick(d.random, lines).ID)
	}
	d.note("%s %v, ticked: %v", move.Action, move.IDs, move.Unseen)
	moved, err := d.app.Store.OrderStore().Move(d.t.Context(), move, d.terms)
	rig.Check(d.t, err)
	step, err := d.app.Store.OrderStore().Step(d.t.Context(), moved.Step)
	rig.Check(d.t, err)
	for _, line := range step {
		askedToRing := !line.Event.Mailed && (move.Action == "ready" || move.Action == "cancelled")
		if askedToRing || move.Action == "told" {
			d.heard[line.ID] = standing(line.Line)
		}
		if move.Action == "collected" {
			was := before[line.ID]
			d.taken[line.ID] = was.Kind == orders.FromShelf || was.Hold == orders.HoldCounted
		}
	}
	if len(step) > 0 {
		d.steps = append(d.steps, deskStep{moved.Step, before})
	}
}

func (d *deskModel) undo() {
	if len(d.steps) == 0 {
		return
	}
	index := max(0, len(d.steps)-1-d.random.IntN(3))
	step, before := d.steps[index], d.linesByID()
	named, err := d.app.Store.OrderStore().Step(d.t.Context(), step.name)
	rig.Check(d.t, err)
	var moved orders.Moved
	if d.random.IntN(2) == 0 {
		named = []orders.MovedLine{pick(d.random, named)}
		d.note("undo step %d for line %d", index, named[0].ID)
		moved, err = d.app.Store.OrderStore().Undo(d.t.Context(), step.name, named[0].ID, "Bo", d.terms)
	} else {
		d.note("undo step %d", index)
		moved, err = d.app.Store.OrderStore().Undo(d.t.Context(), step.name, 0, "Bo", d.terms)
	}
	rig.Check(d.t, err)

	for _, r := range d.lines() {
		was := before[r.ID]
		undone := slices.ContainsFunc(named, func(line orders.MovedLine) bool { return line.ID == r.ID }) && !slices.Contains(moved.Skipped, r.ID)
		was.Hold = r.Hold // another line's copy may come or go
		if !undone && !reflect.DeepEqual(was, r) {
			d.t.Errorf("the undo changed line %d, from %+v to %+v", r.ID, was, r)
		}
		if old, existed := step.before[r.ID]; undone && existed && r.Status != old.Status && !moved.CopyGone {
			d.t.Errorf("line %d is %s after the undo, and was %s", r.ID, r.Status, old.Status)
		}
		if undone && named[0].Event.What == "told" {
			d.heard[r.ID] = standing(r) // staff have taken back their own word, and know it
		}
	}
}

func (d *deskModel) split() {
	r := pick(d.random, d.lines())
	if r.Quantity == 1 || !r.Status.Open() {
		return
	}
	d.note("split %d", r.ID)
	rig.Check(d.t, d.app.Store.OrderStore().Split(d.t.Context(), r.ID, r.Quantity, 1, "Bo"))
	lines := d.lines()
	d.heard[lines[len(lines)-1].ID] = d.heard[r.ID]
}

func (d *deskModel) cancel() {
	if r := pick(d.random, d.lines()); r.Status.Open() {
		d.note("the visitor cancels %d", r.ID)
		rig.Check(d.t, d.app.Store.OrderStore().CancelForVisitor(d.t.Context(), r.OrderID, r.ID, d.terms))
		d.heard[r.ID] = "cancelled"
	}
}

func (d *deskModel) importFile() {
	d.clock.Advance(config.Day)
	d.counts = []int{d.random.IntN(5), d.random.IntN(3)}
	d.note("import %v", d.counts)
	file, err := d.app.Stock.Receive(strings.NewReader(till(d.counts...)))
	rig.Check(d.t, err)
	defer file.Close()
	plan, err := d.app.Stock.Import(d.t.Context(), file, stock.Request{Via: models.ViaCommand})
	rig.Check(d.t, errors.Join(err, plan.Refusal))
	clear(d.taken)
}

func (d *deskModel) wait() {
	d.note("six days pass")
	d.clock.Advance(6 * config.Day)
	rig.Check(d.t, d.app.Store.OrderStore().Lapse(d.t.Context(), d.terms))
}

// sendMail delivers what is due. Half of the time it first lets the time for undoing pass.
func (d *deskModel) sendMail() {
	d.clock.Advance(time.Duration(d.random.IntN(2)) * d.terms.UndoTime)
	for {
		mail, err := d.claimMail()
		if errors.Is(err, models.ErrNotFound) {
			return
		}
		rig.Check(d.t, err)
		ids := mail.AboutIDs
		d.note("mail %s about %v", mail.Kind, ids)
		for _, r := range d.lines() {
			aboutStatus := mail.Is(orders.MailReady, orders.MailCancelled)
			if aboutStatus && slices.Contains(ids, r.ID) || mail.Kind == "receipt" && r.OrderID == mail.AboutID && r.Status.Open() {
				d.heard[r.ID] = standing(r)
			}
		}
		rig.Check(d.t, outbox.Finish(d.t.Context(), d.app.Store.DB(), mailKinds, mail.Message, nil))
	}
}

// checkCopies fails if the lines that are promised a copy without a flag, and what the page offers, need more than the shop has.
func (d *deskModel) checkCopies() {
	for i, left := range d.counts {
		promised := 0
		for _, r := range d.lines() {
			switch {
			case r.ISBN != rig.ISBN(i+1):
			case r.Status == orders.StatusCollected && d.taken[r.ID]:
				left -= r.Quantity
			case r.Status.Open() && r.Hold == orders.HoldCounted, standing(r) == "held" && r.Hold != orders.HoldMissing:
				promised += r.Quantity
			}
		}
		b, err := d.app.Store.Book(d.t.Context(), rig.ISBN(i+1))
		rig.Check(d.t, err)
		if offer := b.Copy().Offer; offer.Stock == book.InStock {
			promised += offer.Count
		}
		if promised > max(0, left) {
			d.t.Errorf("book %d: %d copies are promised or on sale, and %d are left", i+1, promised, left)
		}
	}
}

// checkNews fails if a customer believes something that is false, and neither a mail nor staff will put that right.
func (d *deskModel) checkNews() {
	var unsent []outbox.Message
	rig.Check(d.t, d.app.DB.Find(&unsent).Error)
	for _, r := range d.lines() {
		heard, is := d.heard[r.ID], standing(r)
		harmless := heard == is || is == "collected" || heard == "awaited" && is != "cancelled" || heard == "held" && is == "ready"
		mailed := slices.ContainsFunc(unsent, func(m outbox.Message) bool {
			aboutStatus := m.Is(orders.MailReady, orders.MailCancelled)
			return aboutStatus && m.AboutID == r.ID || m.Kind == "receipt" && m.AboutID == r.OrderID && r.Status.Open()
		})
		if !harmless && !mailed && !r.MustTell {
			d.t.Errorf("line %d is %s, its customer believes that it is %s, and nobody will tell them", r.ID, is, heard)
		}
	}
}
