package models

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/backoff"
	"shelftalker/internal/db"
)

// A book has "vanished" when it had an offer and the supplier now answers "no such book", or gives neither price nor
// stock. Suppliers do that by mistake while they rebuild an index or restore a backup, so the first such answer is not
// trusted: the book keeps its offer, is marked as failing with ErrVanished, and is fetched again later.

// ErrVanished is the failure of a book that keeps its offer although the supplier does not list it.
// Its text is stored in last_error and compared there, so it must not be changed or translated.
var ErrVanished = errors.New("the supplier has stopped listing this book")

const (
	// vanishedRetry is the wait before a vanished book is asked for again. It doubles up to an hour.
	vanishedRetry = 3 * time.Minute
	// recentAnswers is the period in which listed books are counted, to compare with the number that vanished.
	recentAnswers = 5 * time.Minute
	// maxVanishedInARow is how many books must vanish, with no listed book between them, for the supplier to count
	// as faulty regardless of its recent answers.
	maxVanishedInARow = 5

	vanishedInARowKey = "vanished_in_a_row"
)

// Vanished reports that the book keeps an offer which the supplier no longer lists.
func (b *Book) Vanished() bool { return b.LastError == ErrVanished.Error() }

func (b *Book) hasOffer() bool { return isOffer(b.Offer) }

func isOffer(offer book.Offer) bool { return offer.Price.Known() || offer.Stock != book.Unknown }

// onlyVanished filters a query on books. The subquery makes SQLite use the index on failures.
func onlyVanished(conn *gorm.DB) *gorm.DB {
	return conn.Where("isbn IN (SELECT isbn FROM books WHERE failures > 0 AND last_error = ?)", ErrVanished.Error())
}

// Vanishing describes the books that have vanished.
type Vanishing struct {
	Books int64
	// Fault means that so many vanished together that the supplier is probably wrong. While it holds, offers are cleared only if
	// staff confirm it, or if a notice named the book and fewer than maxVanishedInARow books have vanished.
	Fault bool
}

// Vanishing reports on the books that have vanished.
func (s *Store) Vanishing(ctx context.Context) (Vanishing, error) {
	return vanishing(s.read(ctx), s.Now())
}

func vanishing(conn *gorm.DB, now time.Time) (v Vanishing, err error) {
	if err := conn.Model(&Book{}).Scopes(onlyVanished).Count(&v.Books).Error; err != nil || v.Books == 0 {
		return v, err
	}
	var inARow int
	if err := db.ReadShared(conn, vanishedInARowKey, &inARow); err != nil {
		return v, err
	}
	var listed int64
	err = conn.Model(&Book{}).Where("refreshed_at > ? AND missing = FALSE AND last_error = ''", now.Add(-recentAnswers)).Count(&listed).Error
	state, stateErr := readSyncState(conn)
	if now.Sub(state.Pass.LastEnded) < recentAnswers { // a pass does not date the books that it finds unchanged
		listed = max(listed, int64(state.Pass.Last.Books))
	}
	v.Fault = v.Books > max(listed, 1) || inARow >= maxVanishedInARow
	return v, cmp.Or(err, stateErr)
}

// markVanished marks the book as vanished and schedules its retry. Its offer and RefreshedAt do not change.
func (b *Book) markVanished(now time.Time) {
	if !b.Vanished() {
		b.Failures, b.LastError = 0, ErrVanished.Error()
	}
	b.Failures++
	b.RetryAt = new(now.Add(backoff.Doubling{First: vanishedRetry, Max: time.Hour}.After(b.Failures)))
}

// countVanishedInARow adds one call's newly vanished books to the count, which any listed book resets.
func (t *tx) countVanishedInARow(vanished int, anyListed bool) error {
	var before int
	if err := db.ReadShared(t.DB, vanishedInARowKey, &before); err != nil {
		return err
	}
	after := before + vanished
	if anyListed {
		after = 0
	}
	if after == before {
		return nil
	}
	return t.WriteShared(vanishedInARowKey, after)
}

// retryVanishedNow makes the vanished books due at once. It is called when the supplier lists one of them again,
// since the others are probably back too. A book with only one "no such book" keeps its wait, so that its first two
// answers stay minutes apart.
func (t *tx) retryVanishedNow() error {
	t.Announce(db.JobVanished)
	return t.Exec("UPDATE books SET retry_at = ? WHERE failures > 1 AND last_error = ? AND retry_at > ?", t.Now, ErrVanished.Error(), t.Now).Error
}

// VanishedBooks lists the vanished books that are due to be asked for again, oldest copy first.
func (s *Store) VanishedBooks(ctx context.Context, limit int) ([]FetchRequest, error) {
	return s.fetchable(s.read(ctx).Scopes(onlyVanished), limit)
}

// ConfirmVanished clears the offer of every vanished book, because staff say that the books are really gone.
func (s *Store) ConfirmVanished(ctx context.Context) error {
	var isbns []book.ISBN
	if err := s.read(ctx).Model(&Book{}).Scopes(onlyVanished).Pluck("isbn", &isbns).Error; err != nil {
		return err
	}
	for chunk := range slices.Chunk(isbns, 200) { // short transactions let other writes in between
		err := s.write(ctx, func(t *tx) error {
			return t.changeBooks(chunk, func(b *Book) (err error) {
				if b.Vanished() {
					_, err = t.storeAnswer(b, Fetched{Lease: Lease{ISBN: b.ISBN, Seq: b.CopySeq, Began: t.Now}})
				}
				return err
			})
		})
		if err != nil {
			return err
		}
	}
	return s.write(ctx, func(t *tx) error { return t.countVanishedInARow(0, true) })
}
