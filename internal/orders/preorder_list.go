package orders

import (
	"cmp"
	"context"
	"slices"

	"shelftalker/app/words"
)

// Release is the pre-orders of the books that come out on one day.
type Release struct {
	Day   string
	Books []Preordered
}

// Preordered is the open lines of one listing, oldest first.
type Preordered []Line

// Releases returns the open lines whose books are not out, by day and then by title.
func (s *Store) Releases(ctx context.Context) (releases []Release, err error) {
	lines, err := s.linesToShow(ctx, s.db.Read(ctx).Where("release_day > '' AND status IN ? AND tentative = FALSE", openStatuses()).Order("id"))
	slices.SortStableFunc(lines, func(a, b Line) int {
		return cmp.Or(cmp.Compare(a.ReleaseDay, b.ReleaseDay), cmp.Compare(a.ISBN, b.ISBN))
	})
	for i, l := range lines {
		if i == 0 || l.ReleaseDay != lines[i-1].ReleaseDay {
			releases = append(releases, Release{Day: l.ReleaseDay})
		}
		release := &releases[len(releases)-1]
		if len(release.Books) == 0 || l.ISBN != lines[i-1].ISBN {
			release.Books = append(release.Books, nil)
		}
		last := &release.Books[len(release.Books)-1]
		*last = append(*last, l)
	}
	for _, release := range releases {
		slices.SortStableFunc(release.Books, func(a, b Preordered) int { return cmp.Compare(words.Fold(a[0].Title), words.Fold(b[0].Title)) })
	}
	return releases, err
}

// ToOrder returns the lines that the shop has neither ordered nor got copies for.
func (p Preordered) ToOrder() []Line {
	return slices.DeleteFunc(slices.Clone(p), func(l Line) bool { return l.Status != StatusNew || l.Kind != ToOrder || l.Hold == HoldCounted })
}

// Copies adds up the quantities of some lines.
func Copies(lines []Line) (copies int) {
	for _, l := range lines {
		copies += l.Quantity
	}
	return copies
}

// ToOrder returns the oldest lines of a day that the shop has yet to order, and that a wholesaler's file can have.
func (r Release) ToOrder(limit int) (lines []Line) {
	for _, book := range r.Books {
		lines = append(lines, book.ToOrder()...)
	}
	lines = slices.DeleteFunc(lines, func(l Line) bool { return l.BookISBN() == "" })
	slices.SortFunc(lines, func(a, b Line) int { return cmp.Compare(a.ID, b.ID) })
	return lines[:min(limit, len(lines))]
}

// ToOrderFor is Release.ToOrder for a day.
func (s *Store) ToOrderFor(ctx context.Context, day string, limit int) (page Page, err error) {
	releases, err := s.Releases(ctx)
	if at := slices.IndexFunc(releases, func(r Release) bool { return r.Day == day }); at >= 0 {
		page.Items = releases[at].ToOrder(limit)
	}
	return page, err
}
