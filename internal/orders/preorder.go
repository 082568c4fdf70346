package orders

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// A line for a book that is not out is a Preorder. It is to be ordered like any other, with these differences:
//
//   - It takes the copies that arrive, even before staff have marked it as ordered.
//   - Until the day it has the book's ReleaseDay. It does not lapse, no mail says that it is ready, and staff are warned before they
//     hand it over. On the day ReleaseDay is emptied.
//   - DayTold is the day that the visitor last heard. If the book's day changes, the line is flagged with DayMoved, and the job
//     that knows whether the shop has mail tells them.

// MaxDedication is the longest dedication, in characters.
const MaxDedication = 200

// MailDayMoved tells the visitor that a book has another release day.
var MailDayMoved = outbox.Kind{Name: "day_moved", About: linesTable, Priority: outbox.Bulk, Claimed: recordDayTold, Ended: recordMail}

// Unreleased reports whether the line is open, and its book's day is still to come.
func (l *Line) Unreleased() bool { return l.ReleaseDay != "" && l.Status.Open() }

// DayUntold reports whether the visitor is waiting for another day than the book's.
func (l *Line) DayUntold() bool { return l.Status.Open() && l.ReleaseDay != l.DayTold }

func preordered(lines []Line) (copies int) {
	for _, l := range lines {
		if l.ReleaseDay != "" && (l.Kind == ToOrder || l.Status != StatusNew) {
			copies += l.Quantity
		}
	}
	return copies
}

// reclaimPreorder is for a line that was cancelled and is open again. If others have taken its place under a cap, it is to be confirmed.
func (t *txn) reclaimPreorder(l *Line, before Status, moved *Moved) error {
	if before != StatusCancelled || !l.Unreleased() || preordered([]Line{*l}) == 0 {
		return nil
	}
	if err := t.recount(*l); err != nil { // for the lines that were reopened just before
		return err
	}
	books, err := t.books.Read(t.Tx, []book.ISBN{l.ISBN})
	if listing := books[l.ISBN].Listing; err == nil && listing.Capped && listing.Left < l.Quantity {
		l.await(StatusNew, ToConfirm, t.terms, t.Now)
		moved.CopyGone = true
	}
	return err
}

// takeReleaseDay gives a line the day of its book, or none. The visitor is taken to know it.
func (l *Line) takeReleaseDay(c book.Copy) {
	l.Preorder = c.Stock == book.Preorder
	l.ReleaseDay = ""
	if l.Preorder {
		l.ReleaseDay = c.ReleaseDay
	}
	l.DayTold = l.ReleaseDay
}

// SetReleaseDay passes a book's new day on to the lines that wait for it. Whoever stores the books calls it, in the same transaction.
func SetReleaseDay(tx *db.Tx, isbn book.ISBN, day string) error {
	changes := map[string]any{"release_day": "", "day_moved": true}
	waiting := tx.Where("release_day <> ''")
	if day > tx.Today() {
		changes["release_day"], changes["preorder"] = day, true
		waiting = waiting.Or("kind <> ? AND status IN ?", FromShelf, []Status{StatusNew, StatusOrdered}).
			Or("preorder = TRUE AND status = ?", StatusReady) // its day had seemed to come
	}
	changed := tx.Model(&Line{}).Where("isbn = ?", isbn).Where(waiting).Updates(changes)
	if changed.RowsAffected > 0 {
		tx.Announce(db.JobOrders)
	}
	return changed.Error
}

// followReleaseDays deals with the lines whose day has moved, or has come.
func (s *Store) followReleaseDays(ctx context.Context, terms Terms) error {
	due := func(conn *gorm.DB, _ time.Time) *gorm.DB {
		return conn.Where("day_moved = TRUE OR release_day > '' AND release_day <= ?", s.db.Today())
	}
	return s.inBatches(ctx, terms, due, func(t *txn, lines []Line) error {
		for i := range lines {
			if err := t.followReleaseDay(&lines[i]); err != nil {
				return err
			}
		}
		return t.recount(lines...)
	})
}

func (t *txn) followReleaseDay(l *Line) error {
	l.DayMoved = false
	if l.ReleaseDay <= t.Today() {
		l.ReleaseDay = ""
	}
	if l.Unreleased() {
		l.ReadyMailed = false
	}
	nowReady := l.Status == StatusReady && l.readyIsNews() && l.Told != newsReady
	if l.ReleaseDay == "" && (l.DayTold <= t.Today() || nowReady) { // they expect it by now, or are about to hear that it is here
		l.DayTold = ""
	}
	if !l.Status.Open() {
		return t.saveLine(l)
	}
	if !l.Tentative {
		t.terms.setEnd(l, t.Now)
	}
	if err := t.mailAboutDay(l); err != nil {
		return err
	}
	if _, err := t.mailAfterMove(l); err != nil {
		return err
	}
	if err := t.updateMustTell(l); err != nil {
		return err
	}
	if nowReady && !t.canMail(l) && l.reachable() {
		l.MustTell = true
	}
	return t.saveLine(l)
}

// mailAboutDay leaves one mail waiting if the visitor has the wrong day, and otherwise none. It waits a moment, for a day that
// staff have mistyped.
func (t *txn) mailAboutDay(l *Line) error {
	mails, err := outbox.About(t.DB, linesTable, []int64{l.ID})
	if err != nil {
		return err
	}
	for _, mail := range mails {
		// One that has been tried counts as heard, and is written anew at each try.
		if mail.Is(MailDayMoved) && (mail.Attempts == 0 || l.DayUntold() && !mail.OnFirstTry()) {
			if err := outbox.Delete(t.Tx, mail); err != nil {
				return err
			}
		}
	}
	if l.DayUntold() {
		_, err = t.mailVisitor(MailDayMoved, l, t.terms.UndoTime)
	}
	return err
}

func recordDayTold(tx *db.Tx, mail outbox.Batch) error {
	if err := recordMoveNews(tx, mail); err != nil { // it also says how each line stands
		return err
	}
	return tx.Model(&Line{}).Where("id IN ?", mail.AboutIDs).Update("day_told", gorm.Expr("release_day")).Error
}

// nextReleaseDay returns when the first day that a line waits for begins, or zero.
func (s *Store) nextReleaseDay(ctx context.Context) (time.Time, error) {
	var first Line
	_, err := db.Found(s.db.Read(ctx).Select("release_day").Order("release_day").Take(&first, "release_day > ''").Error)
	return s.db.StartOfDay(first.ReleaseDay), err
}
