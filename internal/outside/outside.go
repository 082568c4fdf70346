// Package outside searches the supplier, or a source of details, for books that the shop does not have.
package outside

import (
	"context"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/lang"
)

// Search asks the supplier or, if that cannot search, a source of details. It waits for at most wait.
func Search(ctx context.Context, sources bookapi.Sources, cache *bookcache.Cache, text string, wait time.Duration) (found []book.Book, err error) {
	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	ask := func(ctx context.Context) (err error) {
		found, err = sources.Search.Search(ctx, text)
		return err
	}
	switch source, _ := sources.Search.(bookapi.Source); {
	case sources.Search == nil:
		err = lang.Error("editor.no_search")
	case source != nil && sources.Offers != nil && source.Name() == sources.Offers.Name():
		err = cache.CallSupplier(ctx, ask)
	default:
		err = ask(ctx)
	}
	if ctx.Err() != nil {
		err = lang.Error("editor.slow_search")
	}
	return found, err
}
