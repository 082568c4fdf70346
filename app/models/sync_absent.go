package models

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// EndPass deals with the books that a complete pass did not list, and then calls end with their number. It sells none of
// them out: each is fetched, and loses its offer only if the source then answers "no such book".
//
// Say that the pass listed 800 books. If up to 200 others are absent (a fifth of all 1,000), they are fetched at once as if a
// notice had named them, and one "no such book" is enough. If more are absent, the list itself may be faulty. The synced books
// among them are then only marked as vanished, and fetched later: see ErrVanished.
func (s *Store) EndPass(ctx context.Context, turn int64, began time.Time, listed map[book.ISBN]bool, end func(*SyncState, int)) error {
	absent, err := s.absentBooks(ctx, began, listed)
	if err != nil {
		return err
	}
	few := len(absent) <= max(2, len(listed)/4)
	for chunk := range slices.Chunk(absent, booksInWrite) {
		err := s.writeGivingWay(ctx, func(t *tx) error {
			return t.inTurn(turn, func(*SyncState) error {
				return t.changeBooks(chunk, func(b *Book) error {
					switch {
					case b.Vanished(), !b.RefreshedAt.Before(began):
					case few || b.Synced == nil: // a source may sell books that it never lists
						b.markNoticed()
					default:
						b.markVanished(t.Now)
					}
					return nil
				})
			})
		})
		if err != nil {
			return err
		}
	}
	return s.write(ctx, func(t *tx) error {
		return t.inTurn(turn, func(state *SyncState) error {
			end(state, len(absent))
			return t.saveSyncedStock(func(stock *syncedStock) {
				if stock.InUse {
					stock.At = began
				}
			})
		})
	})
}

// absentBooks lists the books that are not in listed although the source was selling them when the pass began.
func (s *Store) absentBooks(ctx context.Context, began time.Time, listed map[book.ISBN]bool) (absent []book.ISBN, err error) {
	for after := book.ISBN(""); ; {
		isbns, err := s.ISBNsAfter(ctx, after, db.MaxInList)
		if err != nil || len(isbns) == 0 {
			return absent, err
		}
		after = isbns[len(isbns)-1]
		books, err := bookRows(s.read(ctx), slices.DeleteFunc(isbns, func(isbn book.ISBN) bool { return listed[isbn] }))
		if err != nil {
			return nil, err
		}
		for isbn, b := range books {
			if b.hasOffer() && b.Offer.Stock != book.SoldOut && b.RefreshedAt != nil && b.RefreshedAt.Before(began) {
				absent = append(absent, isbn)
			}
		}
	}
}
