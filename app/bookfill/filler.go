// Package bookfill finds what the source of offers leaves out: details and covers.
// It runs apart from the BookCache, so that its failures never hold up a price.
package bookfill

import (
	"log/slog"

	"shelftalker/app/bookapi"
	"shelftalker/app/covers"
	"shelftalker/app/models"
)

// Filler fills books in.
type Filler struct {
	Store   *models.Store
	Sources bookapi.Sources
	Fetcher *covers.Fetcher
	Log     *slog.Logger

	health   health
	answered answered
}

const (
	detailsAtOnce = 20
	coversAtOnce  = 4
)
