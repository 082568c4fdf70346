package booksync

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/lang"
)

const (
	maxPages = 50_000
	// maxStalePages is how many pages in a row may be empty, or repeat earlier books.
	maxStalePages = 20
	// booksPerStalePage raises that limit for a poll, by one page for every 25 books seen: after 1,000 books it is 20 + 40 pages.
	// Shopify's and Square's feeds are each two lists, and after a bulk edit the second repeats every book of the first.
	booksPerStalePage = 25
)

// visited is this process's copy of the pages of a reading, as the database records them.
type visited struct {
	began   time.Time
	pages   int
	cursors map[string]bool // by hash
	books   map[book.ISBN]bool
}

// loadVisited reads the pages that have been stored since the last call, by this process or another.
func (s *Syncer) loadVisited(ctx context.Context, kind models.SyncKind, reading *models.Reading) (*visited, error) {
	v := s.visited[kind]
	if v == nil || !v.began.Equal(reading.Began) || v.pages > reading.Pages {
		v = &visited{began: reading.Began, cursors: map[string]bool{}, books: map[book.ISBN]bool{}}
		s.visited[kind] = v
	}
	if v.pages == reading.Pages {
		return v, nil
	}
	pages, err := s.Store.SyncPages(ctx, kind, v.pages)
	for _, page := range pages {
		v.pages, v.cursors[page.NextHash] = page.Number+1, true
		for isbn := range strings.FieldsSeq(page.ISBNs) {
			v.books[book.ISBN(isbn)] = true
		}
	}
	return v, err
}

func hash(cursor string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(cursor))) }

// isStale reports a page that brings nothing new. One that has only other goods than books is not stale.
func (v *visited) isStale(page bookapi.Page) bool {
	for isbn := range page.Answers {
		if !v.books[isbn] {
			return false
		}
	}
	return len(page.Answers) > 0 || page.Records == 0
}

// check returns a brokenList if a page shows that the reading will never end, or has ended too soon.
func (v *visited) check(kind models.SyncKind, reading *models.Reading, page bookapi.Page) error {
	records := reading.Records + page.Records
	more := page.Next != ""
	maxStale := maxStalePages
	if kind == models.SyncFeed {
		maxStale += len(v.books) / booksPerStalePage
	}
	switch {
	case more && v.cursors[hash(page.Next)]:
		return brokenList{lang.Error("page_error.loop")}
	case more && (reading.Pages >= maxPages || reading.StalePages >= maxStale && v.isStale(page)):
		return brokenList{lang.Error("page_error.endless", "Pages", reading.Pages)}
	case more || kind == models.SyncFeed:
		return nil
	case len(v.books)+len(page.Answers) == 0:
		return brokenList{lang.Error("page_error.empty")}
	case records < max(page.Total, reading.Total)*9/10: // some may have been deleted meanwhile
		return brokenList{lang.Error("page_error.cut_short", "Records", records, "Total", max(page.Total, reading.Total))}
	}
	return nil
}
