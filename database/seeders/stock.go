package seeders

import (
	"context"
	"log/slog"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/booksync"
	"shelftalker/app/models"
	"shelftalker/lang"
)

// writeStock puts the supplier's whole stock on the site, by a pass of a moment ago. That pass finds the posts' books as
// they are stored, so that they keep their old prices for the dice to refresh.
func (s *seeder) writeStock(ctx context.Context, now time.Time) error {
	s.clock = now
	stored, err := s.store.Books(ctx, s.isbns())
	if err != nil {
		return err
	}
	page := bookapi.Page{Answers: bookapi.Answers{}}
	for _, b := range s.allBooks() {
		answer := bookapi.Answer{Book: book.Book{Details: b.details(), Offer: b.offerAt(now)}, Section: b.section}
		if row := stored[b.isbn()]; row != nil {
			answer.Book.Offer = row.Offer
		}
		page.Answers[b.isbn()] = answer
	}
	settings := SupplierSettings("http://127.0.0.1")
	log := slog.New(slog.DiscardHandler)
	_, err = booksync.New(booksync.Options{
		Store: s.store, Settings: settings, Locale: lang.English(), Log: log,
		Cache: bookcache.New(bookcache.Options{Store: s.store, CallsPerSecond: settings.CallsPerSecond, Log: log, Metrics: prometheus.NewRegistry()}),
		List:  func(context.Context, time.Time, string) (bookapi.Page, error) { return page, nil },
	}).Pass(ctx, func(models.PassState) {})
	return err
}

func (s *seeder) isbns() (isbns []book.ISBN) {
	for _, b := range s.books {
		isbns = append(isbns, b.isbn())
	}
	return isbns
}
