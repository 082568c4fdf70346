package orders

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/payments"
)

// Recount is a book's count before and after a write. The two are the same if only its lines have changed.
type Recount struct{ Before, After Count }

// Allot shares each book's count among its lines, stores their holds, and returns the claims on each count. Whoever stores the
// books calls it, in the transaction that changes a count or that Books.Recount is asked in.
func Allot(tx *db.Tx, counts map[book.ISBN]Recount) (map[book.ISBN]Claims, error) {
	oldest := tx.Now
	for _, count := range counts {
		if count.After.Stock == book.InStock && count.After.At.Before(oldest) {
			oldest = count.After.At
		}
	}
	var lines []Line
	if err := linesWithClaims(tx.DB, slices.Collect(maps.Keys(counts)), oldest).Find(&lines).Error; err != nil {
		return nil, err
	}
	byBook := map[book.ISBN][]Line{}
	for _, l := range lines {
		byBook[l.ISBN] = append(byBook[l.ISBN], l)
	}
	all := make(map[book.ISBN]Claims, len(byBook))
	for isbn, lines := range byBook {
		count := counts[isbn]
		claims, holds := allot(count.After, count.After.Copies < count.Before.Copies, lines)
		claims.Preordered = preordered(lines)
		all[isbn] = claims
		for id, hold := range holds {
			if err := storeHold(tx, id, hold); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func storeHold(tx *db.Tx, lineID int64, hold Hold) error {
	if err := tx.Model(&Line{ID: lineID}).Update("hold", hold).Error; err != nil {
		return err
	}
	if hold != HoldMissing {
		return nil
	}
	var paymentIDs []int64 // so that nobody goes on to pay for it
	if err := tx.Model(&Line{}).Where("id = ? AND payment_id <> 0", lineID).Pluck("payment_id", &paymentIDs).Error; err != nil {
		return err
	}
	return cmp.Or(payments.Outdate(tx, paymentIDs...), record(tx, lineID, eventMissing, ""))
}

// linesWithClaims selects, oldest first, the books' open lines and those that were collected since a time, or before their day.
func linesWithClaims(conn *gorm.DB, isbns []book.ISBN, since time.Time) *gorm.DB {
	return conn.Select("id", "isbn", "quantity", "kind", "status", "hold", "closed_at", "traits", "preorder", "release_day", "paid").Order("id").
		Where("isbn IN ? AND status <> ?", isbns, StatusCancelled).Where("closed_at IS NULL OR closed_at >= ? OR release_day <> ''", db.Storable(since))
}

// Rekey gives some lines the new key of their listing. Lines that wait for a new copy stay, since any will do for them.
func Rekey(tx *db.Tx, from, to book.ISBN) error {
	var lines []Line
	if err := tx.Select("id", "kind", "traits").Find(&lines, "isbn = ?", from).Error; err != nil {
		return err
	}
	lines = slices.DeleteFunc(lines, func(l Line) bool { return l.Kind != FromShelf && !l.Traits.Special() })
	for ids := range slices.Chunk(lineIDs(lines), db.MaxInList) {
		if err := tx.Model(&Line{}).Where("id IN ?", ids).Update("isbn", to).Error; err != nil {
			return err
		}
	}
	return nil
}

// OneOffLines returns an open line, with only its key and its traits, for each of some listings that has one for a particular copy.
func OneOffLines(conn *gorm.DB, keys []book.ISBN) (lines []Line, err error) {
	if len(keys) == 0 {
		return nil, nil
	}
	err = conn.Select("isbn", "traits").Order("isbn, id").Find(&lines, "isbn IN ? AND status IN ?", keys, openStatuses()).Error
	lines = slices.DeleteFunc(lines, func(l Line) bool { return !l.Traits.Special() && !listings.IsCode(l.ISBN) })
	return slices.CompactFunc(lines, func(a, b Line) bool { return a.ISBN == b.ISBN }), err
}

// CollectedSince lists the books of which copies have been collected since a time.
func CollectedSince(conn *gorm.DB, since time.Time) (isbns []book.ISBN, err error) {
	err = conn.Model(&Line{}).Where("status = ? AND closed_at >= ?", StatusCollected, db.Storable(since)).Distinct().Pluck("isbn", &isbns).Error
	return isbns, err
}

// OpenBooks lists the books that have an open line.
func OpenBooks(conn *gorm.DB) (isbns []book.ISBN, err error) {
	err = conn.Model(&Line{}).Where("status IN ?", openStatuses()).Distinct().Pluck("isbn", &isbns).Error
	return isbns, err
}

// copiesGone reports whether the count has too few copies for a line that gave its own up and now wants them back. Lines that are
// on order do not stand in its way, since they took those copies without having been promised them.
func (t *txn) copiesGone(l *Line) (bool, error) {
	isbns := []book.ISBN{l.ISBN}
	books, err := t.books.Read(t.Tx, isbns)
	count := books[l.ISBN].Shelf
	if err != nil || count.Stock == book.Unknown {
		return false, err
	}
	left := count.Copies
	if count.Stock == book.InStock {
		left = max(1, left) // as in Book.Promise
	}
	var others []Line
	err = linesWithClaims(t.DB, isbns, count.At).Find(&others, "id <> ?", l.ID).Error
	for _, other := range others {
		if other.claim() < onOrder && (other.ClosedAt == nil || !other.ClosedAt.Before(count.At)) {
			left -= other.Quantity
		}
	}
	return left < l.Quantity, err
}
