// Package orders has every rule of an order: what may be promised, how a line moves, when it lapses, which mail follows, and
// how a person is erased. Visitors and staff call an order "a reservation".
//
// Start at Order and Line, and then follow Desk.Place. The files, by subject:
//
//	taking an order    desk.go, limits.go, place.go, place_lines.go, promise.go, doubt.go; basket.go, quote.go and parse.go serve the forms
//	holding copies     allot.go shares a book's count among its lines, and holds.go stores the result; room.go bounds visitors' holds
//	moving a line      action.go has the rules, and move.go applies them; undo.go, split.go, edit.go, lapse.go
//	pre-orders, seats  preorder.go, preorder_list.go; seats.go
//	money              bill.go says what is due, pay.go opens a payment, and paid.go follows it; settle.go refunds what is
//	                   cancelled; money_staff.go and withdraw.go have what staff and customers can do
//	telling people     mail.go, news.go, stock_alert.go
//	showing orders     find.go, lists.go, search.go, history.go, attention.go
//	cleaning up        flood.go, people.go, erase.go, restore.go, snapshot.go, reference.go
//
// The package knows nothing of how books are stored. What it needs of them is the interface Books.
package orders

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// linesInWrite is the most lines that one transaction of a long series changes.
const linesInWrite = 200

// Store runs the queries and transactions on orders. It is safe for concurrent use.
type Store struct {
	db    *db.DB
	books Books
}

// NewStore returns a Store.
func NewStore(d *db.DB, books Books) *Store { return &Store{db: d, books: books} }

// Books is what orders need of the shop's books. The maps leave out any book that the shop does not have.
type Books interface {
	// Find returns books as pages show them.
	Find(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]Book, error)
	// FindPublic is Find for the books that visitors may see.
	FindPublic(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]Book, error)
	// InStock returns those of the ISBNs, which a query selects, that visitors can reserve from the shelf.
	InStock(ctx context.Context, isbns *gorm.DB) ([]book.ISBN, error)
	// Scanned returns the listings that have a barcode: all those of an ISBN, the one with a code, or those with a till's own SKU.
	Scanned(ctx context.Context, barcode string) ([]book.ISBN, error)

	// Read is Find inside a transaction.
	Read(tx *db.Tx, isbns []book.ISBN) (map[book.ISBN]Book, error)
	// Add makes the shop look up books that it may never have had. That does not make them public.
	Add(tx *db.Tx, isbns []book.ISBN) error
	// Keep makes books that are only in the till's file outlast an import that is undone.
	Keep(tx *db.Tx, isbns []book.ISBN) error
	// Recount brings what is held of the books up to date, by calling Allot, and so also what their pages offer.
	Recount(tx *db.Tx, isbns []book.ISBN) error
}

// Book is a book as an order sees it.
type Book struct {
	book.Copy       // its Count is what is left once the Claims are taken off
	Shelf     Count // before that
	Claims    Claims
	// NotInTill means that the shop's stock comes from a till, which would list the book if there were a copy.
	NotInTill bool
	TillID    string
	Doubt     Doubt // zero until doubtOldCounts sets it
}

// txn is a write transaction on orders.
type txn struct {
	*db.Tx
	books Books
	terms Terms
	// restoring means that the lines may be older than the truth, so that closing one must not refund it.
	restoring bool
}

func (s *Store) in(tx *db.Tx, terms Terms) *txn { return &txn{Tx: tx, books: s.books, terms: terms} }

func (s *Store) write(ctx context.Context, terms Terms, do func(*txn) error) error {
	return s.db.Write(ctx, func(tx *db.Tx) error { return do(s.in(tx, terms)) })
}

// lineFilter selects lines, as of a time.
type lineFilter func(conn *gorm.DB, now time.Time) *gorm.DB

// inBatches calls do for the lines that where selects, a few hundred to a transaction, until none is left. do must
// change each so that where no longer selects it. The write lock is taken only if there is work.
func (s *Store) inBatches(ctx context.Context, terms Terms, where lineFilter, do func(*txn, []Line) error) error {
	for {
		some, err := db.Found(where(s.db.Read(ctx), s.db.Now()).Select("id").Take(&Line{}).Error)
		if !some {
			return err
		}
		err = s.db.WriteGivingWay(ctx, func(tx *db.Tx) error {
			lines, err := findLines(where(tx.DB, tx.Now).Limit(linesInWrite))
			if err != nil {
				return err
			}
			return do(s.in(tx, terms), lines)
		})
		if err != nil {
			return err
		}
	}
}

// recount follows any change to some lines.
func (t *txn) recount(lines ...Line) error { return t.books.Recount(t.Tx, ISBNs(lines)) }
