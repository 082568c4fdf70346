package models

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
)

// Attention lists the problems and open work that the admin's front page shows.
type Attention struct {
	SoldOut       []SoldOutPost // the published posts with most books sold out
	MoreSoldOut   int           // how many such posts are not in SoldOut
	Failing       int64         // books whose last fetch failed, apart from those that have vanished
	Vanishing     Vanishing
	OddPrices     []OddPrice
	BrokenNotices BrokenNotices // zero while notices work
	Untitled      int64         // books in published posts that have no title
	Overridden    int64         // books whose correction hides a newer price or stock
	Reservations  int64         // orders that have a line with the status "new"
	MissingCopies int64         // reservations whose held copies the count no longer includes
	PutBack       int64         // parcels that nobody will collect
	MustTell      int64         // orders whose visitor's last news has become false
	Unwanted      int64         // lines that were cancelled while their books were on order
	Flooded       bool          // so many copies are held for visitors that no more are
	ClockJumped   time.Time     // the time before a jump of the clock, while nothing lapses because of it
	UnsentMail    int64         // mails that have failed at least once, and will be tried again
	MailError     string        // the error of the newest such mail
	Unreached     int64         // mails to visitors that failed and will not be retried
	Uninvited     int64         // the same for colleagues' links to choose a password
	RefusedImport *StockImport  // an unattended import that failed, if none has succeeded since
	Backups       BackupState   // zero unless the last one failed or is overdue; left to the caller, who knows whether any is due
	OldStock      time.Time     // the date of the stock, if it is overdue for another import
	// Why the source's feed, and its whole list, keep failing to be read. Store.Attention leaves both to its caller.
	FeedError, PassError string
	OrdersPausedUntil    time.Time // set by the caller too, while the whole shop's limit of requests is used up
}

// SoldOutPost is a published post that recommends books which the shop cannot sell.
type SoldOutPost struct {
	ID      int64
	Title   string
	SoldOut int
}

// Attention returns the figures for the admin's front page.
func (s *Store) Attention(ctx context.Context) (a Attention, err error) {
	conn := s.read(ctx)
	a.SoldOut, a.MoreSoldOut, err = s.soldOutPosts(ctx)
	if err != nil {
		return a, err
	}
	a.Vanishing, err = s.Vanishing(ctx)
	if err != nil {
		return a, err
	}
	a.OddPrices, err = s.oddPrices(ctx)
	if err != nil {
		return a, err
	}
	if err := db.ReadShared(conn, AlertNotices.key(), &a.BrokenNotices); err != nil {
		return a, err
	}
	a.RefusedImport, err = s.unheededRefusal(ctx)
	if err != nil {
		return a, err
	}
	if state := s.StockState(); state.Overdue(s.Now()) {
		a.OldStock = state.CountedAt
	}
	if err := s.countFailedMail(ctx, &a); err != nil {
		return a, err
	}
	ofOrders, err := s.orders.Attention(ctx)
	if err != nil {
		return a, err
	}
	a.Reservations = ofOrders.New
	a.MissingCopies = ofOrders.Missing
	a.PutBack = ofOrders.PutBack
	a.MustTell = ofOrders.MustTell
	a.Unwanted = ofOrders.Unwanted
	a.Flooded = ofOrders.Flooded
	a.ClockJumped = s.db.ClockJumpedFrom()
	return a, db.FirstError(
		conn.Model(&Book{}).Where("failures > 0 AND last_error <> ?", ErrVanished.Error()).Count(&a.Failing),
		conn.Model(&Book{}).Where("sort_key = '' AND EXISTS (?)", s.publishedPostsOfBook(ctx)).Count(&a.Untitled),
		conn.Model(&Book{}).Where("hides_newer = TRUE").Count(&a.Overridden),
	)
}

// countFailedMail sets UnsentMail, MailError, Unreached and Uninvited.
func (s *Store) countFailedMail(ctx context.Context, a *Attention) error {
	mails, err := outbox.Failed(s.read(ctx))
	counted := map[int64]bool{}
	for _, mail := range slices.Backward(mails) {
		batch := cmp.Or(mail.BatchID, mail.ID)
		switch {
		case counted[batch]:
		case !mail.GivenUp():
			a.UnsentMail++
			a.MailError = cmp.Or(a.MailError, mail.LastError)
		case orders.AboutStatus(mail):
			a.Unreached++
		case mail.Is(outbox.PasswordLink):
			a.Uninvited++
		}
		counted[batch] = true
	}
	return err
}

// soldOutPicks selects from post_books the books that are sold out. CROSS JOIN makes SQLite start from the index of stock.
func (s *Store) soldOutPicks(ctx context.Context) *gorm.DB {
	return s.read(ctx).Table("books CROSS JOIN post_books").
		Where("books.stock = ? AND listing_release_day <= ? AND post_books.isbn = books.isbn", book.SoldOut, s.db.Today())
}

// soldOutPosts returns the published posts with most books sold out, and the number of further ones. It leaves out past events.
// It counts from indexes alone, because reading every such post's row is slow in a large shop.
func (s *Store) soldOutPosts(ctx context.Context) (top []SoldOutPost, more int, err error) {
	const listed = 8
	var postIDs, published []int64
	err = db.FirstError(s.soldOutPicks(ctx).Pluck("post_id", &postIDs), s.published(ctx).Pluck("id", &published))
	soldOut := map[int64]int{}
	for _, id := range postIDs {
		soldOut[id]++
	}
	for _, post := range *s.eventsAndPages.Load() {
		if post.Event.Over(s.Now()) {
			delete(soldOut, post.ID)
		}
	}
	ids := slices.DeleteFunc(published, func(id int64) bool { return soldOut[id] == 0 })
	if err != nil || len(ids) == 0 {
		return nil, 0, err
	}
	slices.SortFunc(ids, func(a, b int64) int { return cmp.Or(soldOut[b]-soldOut[a], cmp.Compare(b, a)) })
	posts, err := s.PostsByID(ctx, ids[:min(listed, len(ids))])
	for _, post := range posts {
		top = append(top, SoldOutPost{post.ID, post.Title, soldOut[post.ID]})
	}
	return top, len(ids) - len(top), err
}
