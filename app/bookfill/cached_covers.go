package bookfill

import (
	"context"
	"errors"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/covers"
	"shelftalker/app/models"
)

const (
	// coverWait is how long a browser's request for a cover waits for the download.
	coverWait = 20 * time.Second
	// maxCoverDownloads is how many such requests may wait at once.
	maxCoverDownloads = 50
)

// CachedCover returns the cover with a models.Book.CachedCoverID, or models.ErrNotFound. If it is not on disk, it is
// downloaded, but only for a person: a crawler must not make the shop fetch the covers of its whole stock.
func (f *Filler) CachedCover(ctx context.Context, id string) ([]byte, error) {
	isbn, ok := models.CachedCoverISBN(id)
	if !ok || f.CoverCache == nil {
		return nil, models.ErrNotFound
	}
	jpeg, cached := f.CoverCache.Get(id, f.Store.Now())
	if !cached && bookcache.IsView(ctx) {
		defer f.coverRequests.Add(-1)
		if f.coverRequests.Add(1) <= maxCoverDownloads {
			result, _, _ := f.downloads.Do(id, func() (any, error) { return f.downloadCover(context.WithoutCancel(ctx), isbn, id), nil })
			jpeg = result.([]byte)
		}
	}
	if len(jpeg) == 0 {
		return nil, models.ErrNotFound
	}
	return jpeg, nil
}

// downloadCover returns nil if there is no cover to be had now.
func (f *Filler) downloadCover(ctx context.Context, isbn book.ISBN, id string) []byte {
	ctx, cancel := context.WithTimeout(ctx, coverWait)
	defer cancel()
	b, err := f.Store.Book(ctx, isbn)
	if err != nil || b.CachedCoverID() != id {
		return nil
	}
	jpeg, err := f.fetchCover(ctx, isbn, b.Sourced().CoverURL)
	if other := b.Found.CoverURL; errors.Is(err, covers.ErrUnusable) && other != "" && other != b.Sourced().CoverURL {
		jpeg, err = f.fetchCover(ctx, isbn, other)
	}
	if isTemporary(err) {
		return nil
	}
	if err := f.CoverCache.Put(id, jpeg, f.Store.Now()); err != nil {
		f.Log.Warn("a cover could not be cached", "error", err)
	}
	return jpeg
}
