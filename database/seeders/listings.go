package seeders

import (
	"context"
	"fmt"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
)

// hardbacks are other editions of two books in posts. The last is not out yet.
func hardbacks(firstNumber int) []demoBook {
	return []demoBook{
		{Title: "A Christmas Carol", Authors: []string{"Charles Dickens"}, format: "Hardback", section: "Fiction", number: firstNumber},
		{Title: "Frankenstein", Authors: []string{"Mary Shelley"}, format: "Hardback", section: "Fiction", number: firstNumber + 1},
	}
}

// usedCopy is a book on the second-hand shelf: a copy of one in the catalogue, or one from before there were ISBNs.
type usedCopy struct {
	id                string // in the catalogue
	details           book.Details
	condition, remark string
	cents             int64
}

func secondHandShelf() []usedCopy {
	old := func(title, author string, year int) book.Details {
		return book.Details{Title: title, Authors: []string{author}, Year: year, Format: "Hardback"}
	}
	return []usedCopy{
		{id: "christmas-carol", condition: "Good", cents: 350, remark: "A creased spine, and clean inside."},
		{id: "christmas-carol", condition: "Like new", cents: 500},
		{id: "wuthering-heights", condition: "Acceptable", cents: 200, remark: "Somebody has underlined the best parts."},
		{id: "willows", condition: "Very good", cents: 450},
		{details: old("The Natural History of Selborne", "Gilbert White", 1937), condition: "Good", cents: 1200, remark: "Green cloth, a little faded."},
		{details: old("Travels with a Donkey in the Cévennes", "Robert Louis Stevenson", 1924), condition: "Very good", cents: 1800},
	}
}

// writeListings enters the second-hand shelf as staff would, and gives the last hardback a release day in six weeks.
func (s *seeder) writeListings(ctx context.Context, now time.Time) error {
	for i, used := range secondHandShelf() {
		entered := listings.Entered{ByHand: true, Section: "Second-hand"}
		entered.Physical = listings.Physical{Traits: facts.Traits{Used: true, Condition: used.condition}, Remark: used.remark}
		if used.id != "" {
			picks, err := s.picks(demoPick{ID: used.id})
			if err != nil {
				return err
			}
			entered.Of = picks[0].ISBN
		}
		offer := book.Offer{Price: book.Money{Minor: used.cents, Currency: "EUR"}, Stock: book.InStock, Count: 1}
		code := book.CompleteISBN(fmt.Sprintf("20999999%04d", i+1))
		correction := models.Correction{Details: used.details, Offer: offer, Overrides: true, OnSiteSince: now, Listing: entered}
		if err := s.store.CorrectBook(ctx, code, correction); err != nil {
			return err
		}
	}
	coming := models.Correction{Details: book.Details{ReleaseDay: now.AddDate(0, 0, 42).Format(time.DateOnly)}}
	coming.Listing.Cap = 25
	return s.store.CorrectBook(ctx, s.others[len(s.others)-1].isbn(), coming)
}
