// Package stock makes a till's file the shop's stock. docs/stock.md describes the rules for a bookseller.
//
// Start at Importer.Import, in import.go. A file goes through:
//
//	table.go    detects its format and finds its header
//	layout.go   decides which column is which, or asks
//	read.go     turns its rows into one record for each book
//	compare.go  compares those with what is stored, which gives a Plan
//
// Package models then stores the changes and applies them, in a way that survives a crash: see its stock_apply.go.
package stock

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/config"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// Options are the dependencies and settings of an Importer.
type Options struct {
	Store    *models.Store
	Index    *search.Index // brought up to date before an import is reported as done
	TempDir  string
	Settings Settings // until Configure is called
	Log      *slog.Logger
}

// Settings are the Options that can change while a server runs.
type Settings struct {
	Currency string       // of prices that name none
	Offers   string       // the source of offers in supplier.yaml
	Locale   *lang.Locale // the language in which the history is stored, and the zone of a file's date
}

// Importer runs imports, however their files arrive. It is safe for concurrent use.
type Importer struct {
	Options

	settings atomic.Pointer[Settings]
	memory   *semaphore.Weighted // held while a file's records are in memory, so that only one file's are

	lifetime   context.Context
	stop       context.CancelFunc
	background sync.WaitGroup
	finishing  atomic.Int32 // how many calls of finish are running

	lost atomic.Pointer[models.StockImport] // see Unrecorded

	resumed  bool                // Resume has run once
	lastSeen *models.StockImport // the import that was running when it last ran
}

// New returns an Importer.
func New(o Options) *Importer {
	im := &Importer{Options: o, memory: semaphore.NewWeighted(1)}
	im.lifetime, im.stop = context.WithCancel(context.Background())
	im.Configure(o.Settings)
	return im
}

// Configure applies settings to the files that are read from now on.
func (im *Importer) Configure(settings Settings) { im.settings.Store(&settings) }

// Close stops the imports that run in the background. One that has begun to change the stock is finished at the next start.
func (im *Importer) Close() {
	im.stop()
	im.background.Wait()
}

// connectedTill returns the name of the source of offers if that knows the shop's own stock, and otherwise "".
func (im *Importer) connectedTill() string {
	source, _ := provider.Find(&config.Supplier{}, im.settings.Load().Offers)
	if !source.KnowsShelf {
		return ""
	}
	return source.Title
}

// Unavailable returns the reason why this shop cannot import a file, or nil.
func (im *Importer) Unavailable() error {
	if name := im.connectedTill(); name != "" {
		return lang.Error("stock_error.web_shop", "Source", name)
	}
	return nil
}

// Request is how a file is to be imported.
type Request struct {
	Via       models.ImportVia
	FileName  string
	StartedBy string
	Modified  time.Time // when the file was last written, if its sender says so

	Partial bool // books that the file leaves out stay as they are
	Force   bool // overrules a refusal that is Forceable
	// Choice is added to what was chosen for earlier files with the same headers or, if ChoiceIsWhole, replaces that.
	Choice        models.ColumnChoice
	ChoiceIsWhole bool

	// Progress, if not nil, is told how far a phase has got. total is 0 if it is not known.
	Progress func(phase Phase, done, total int)

	fingerprint string
}

// Phase is a stage of an import.
type Phase string

// The phases, in order.
const (
	Reading   Phase = "Reading"
	Comparing Phase = "Comparing"
	Writing   Phase = "Writing"
	Indexing  Phase = "Indexing"
)

func (r Request) report(phase Phase, done, total int) {
	if r.Progress != nil {
		r.Progress(phase, done, total)
	}
}
