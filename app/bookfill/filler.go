// Package bookfill fetches the details (title, authors, description) and covers that the source of offers, which gives price
// and stock, leaves out. It runs separately from package bookcache, so that its failures never delay a price.
//
// Start at Filler.Details and Filler.Covers. Each claims a batch of books in the database, which schedules their next try
// and so keeps other servers from doing the same work.
package bookfill

import (
	"log/slog"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/singleflight"

	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/covers"
	"shelftalker/app/models"
)

// Filler completes books with details and covers.
type Filler struct {
	Store   *models.Store
	Sources bookapi.Sources
	Fetcher *covers.Fetcher
	Log     *slog.Logger
	// These two are needed only for books that are in a till's file.
	Cache      *bookcache.Cache
	CoverCache *covers.Cache

	breakers      sync.Map // of *breaker.Breaker, by the source's name
	answerLog     answerLog
	stocked       stockedBooks
	downloads     singleflight.Group
	coverRequests atomic.Int32
}

// How many books are claimed at a time.
const (
	detailsBatchSize = 20
	coversBatchSize  = 4
)
