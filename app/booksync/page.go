package booksync

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
)

// fill copies the source's page into the form in which it is stored.
func fill(stored *models.SourcePage, page bookapi.Page, state *models.SyncState, v *visited) {
	// offset converts a date from the source's clock to the shop's, erring on the late side. The 2 seconds allow for rounding,
	// because the change and the reply are each dated only to the second.
	offset := stored.Asked.Sub(cmp.Or(page.Clock, stored.Asked)) + 2*time.Second + seenLag(&state.Feed)
	var isbns []string
	for _, isbn := range slices.Sorted(maps.Keys(page.Answers)) {
		answer := page.Answers[isbn]
		answer.Book.ISBN = isbn
		isbns = append(isbns, string(isbn))
		reported := models.Reported{
			Book: answer.Book, Refs: answer.Refs, Section: answer.Section, Variants: answer.Variants,
			Doubtful: answer.Err != nil || answer.Ambiguous, Repeated: v.books[isbn],
		}
		if !answer.ChangedAt.IsZero() {
			reported.ChangedBy = answer.ChangedAt.Add(offset)
		}
		stored.Books = append(stored.Books, reported)
	}
	if stored.Kind == models.SyncFeed { // a pass finds withdrawn books by their absence
		stored.GoneRefs = page.GoneRefs
	}
	if stored.Kind == models.SyncPass || page.Next != "" {
		stored.Record = &models.SyncPage{Kind: stored.Kind, Number: state.Reading(stored.Kind).Pages, NextHash: hash(page.Next), ISBNs: strings.Join(isbns, " ")}
	}
}

func (s *Syncer) advancePass(pass *models.PassState, page bookapi.Page, stored models.PageCounts) {
	counts := &pass.Counts
	if pass.Pages == 1 { // perhaps after a restart. What was new or changed stays so
		*counts = models.PassCounts{New: counts.New, Changed: counts.Changed}
	}
	counts.Calls = pass.Pages
	counts.Books += len(page.Answers)
	counts.New += stored.New
	counts.Changed += stored.Changed
	for _, isbn := range slices.Sorted(maps.Keys(page.Answers)) {
		if err := page.Answers[isbn].Err; err != nil {
			counts.Unreadable++
			if counts.Unreadable == 1 {
				counts.FirstUnreadable = string(isbn) + ": " + s.Locale.Text(err)
			}
		}
	}
	pass.AllRead = page.Next == ""
}

func (s *Syncer) endPass(ctx context.Context, state models.SyncState, v *visited) error {
	delete(s.visited, models.SyncPass) // a large shop's takes some megabytes
	return s.Store.EndPass(ctx, state.Turn, state.Pass.Began, v.books, func(state *models.SyncState, absent int) {
		pass := &state.Pass
		pass.Counts.Books = len(v.books)
		pass.Counts.Absent = absent
		pass.Last = pass.Counts
		pass.Counts = models.PassCounts{}
		pass.AllRead = false
		pass.LastWholeStock = pass.WholeStock
		state.LeaseUntil = time.Time{}
		end(&pass.Reading, s.Store.Now())
		s.Log.Info("the source's whole list was read", "books", pass.Last.Books, "new", pass.Last.New, "changed", pass.Last.Changed, "absent", absent)
	})
}
