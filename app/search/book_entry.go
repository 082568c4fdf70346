package search

import (
	"cmp"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
)

// bookEntry is all that the index stores of a book.
type bookEntry struct {
	bookRow
	other       string // the rest of its text, which is searched but not scored
	sectionName string
}

// entriesOf returns the entry of an ISBN, or of a listing that has none, and one for each further section that has a listing of it.
func (s *step) entriesOf(b *models.Book, recommendations []models.Recommendation) []*bookEntry {
	c := b.Copy()
	main := s.newEntry(b, c)
	entries := []*bookEntry{main}
	other := c.Publisher + " " + c.Section + " " + c.Format + " " + listings.FormatKey(c.Format)
	if item := b.Item; item != nil && (item.Title != c.Title || item.Authors != strings.Join(c.Authors, "\n")) {
		other += " " + item.Title + " " + item.Authors
	}
	for _, listing := range onShelfByPrice(b.Listings()[1:]) {
		e := s.newEntry(listing, listing.Copy())
		main.added = cmp.Or(main.added, e.added)
		hasSection := func(earlier *bookEntry) bool { return words.Key(earlier.sectionName) == words.Key(e.sectionName) }
		if e.sectionName != "" && !slices.ContainsFunc(entries, hasSection) {
			e.public, e.authorKeys, e.release = inSection, "", ""
			e.checksum = e.textChecksum()
			entries = append(entries, e)
			other += " " + e.sectionName
		}
	}

	main.other = searchable(other + " " + main.recommend(recommendations, s.now))
	if main.stock == soldOut {
		main.other += " " + soldOutMark
	}
	if c.Title == "" {
		main.other += " " + untitledMark
	}
	if day := s.index.Store.DB().StartOfDay(main.release); !day.IsZero() {
		main.recheck = min(cmp.Or(main.recheck, math.MaxInt64), day.UnixMicro())
	}
	main.work = workHash(c)
	main.checksum = main.textChecksum()
	main.doc = main.textRowID()
	return entries
}

func onShelfByPrice(all []*models.Book) []*models.Book {
	all = slices.DeleteFunc(all, func(b *models.Book) bool { return !b.OnSite() || levelOf(b.Copy()) < uncounted })
	slices.SortStableFunc(all, func(a, b *models.Book) int { return cmp.Compare(a.Copy().Price.Minor, b.Copy().Price.Minor) })
	return all
}

// newEntry sets what lists filter and sort by.
func (s *step) newEntry(b *models.Book, c book.Copy) *bookEntry {
	e := &bookEntry{sectionName: c.Section, bookRow: bookRow{
		id: idOf(b.ISBN), stock: levelOf(c), price: math.MaxInt64, byTitle: sortsLast, byAuthor: sortsLast,
		title: searchableTitle(c.Title), people: searchable(c.Byline()),
	}}
	if isListed(b) {
		e.public = everywhere
	}
	if listings.OnlyOthers(c) {
		e.price = c.OthersFrom.Minor
	} else if c.Price.Known() {
		e.price = c.Price.Minor
	}
	if c.Stock == book.Preorder {
		e.release = c.ReleaseDay
	}
	if c.Title != "" {
		e.byTitle = sortTitle(words.Fold(c.Title), s.Articles)
	}
	e.setAuthors(c.Authors)

	if since := b.Correction.OnSiteSince; !since.IsZero() {
		e.added = since.Unix()
	}
	if b.Synced != nil {
		e.added = max(1, b.Synced.ShelvedAt)
	}
	if b.Item != nil {
		e.added = max(1, b.Item.ShelvedAt)
	}
	return e
}

// isListed is false of a book that was on the site only for used or hand-entered copies, once those have gone. Its page stays.
// Otherwise a second-hand shop's lists would fill up with all that it has ever sold.
func isListed(b *models.Book) bool {
	return slices.ContainsFunc(b.Listings(), func(listing *models.Book) bool {
		if !listing.Stocked() && listing.Correction.OnSiteSince.IsZero() {
			return false
		}
		if c := listing.Copy(); c.Stock == book.SoldOut {
			return listing.Synced != nil || !c.Listing.Used && !listing.Correction.Listing.ByHand
		}
		return true
	})
}

func (e *bookEntry) setAuthors(authors []string) {
	var keys []string
	for _, author := range authors {
		if key := words.AuthorKey(author); key != "" && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	e.authorKeys = strings.Join(keys, " ")
	if len(keys) > 0 {
		surname := keys[0][strings.LastIndexByte(keys[0], '-')+1:]
		e.byAuthor = words.Head(surname+" "+keys[0]+" "+e.byTitle, sortLength)
	}
}

func (e *bookEntry) textChecksum() int64 {
	return int64(crc32.ChecksumIEEE([]byte(e.title + "\n" + e.people + "\n" + e.other + "\n" + e.sectionName)))
}

func workHash(c book.Copy) int64 {
	return int64(listings.HashOf(listings.WorkOf(listings.ISBNOf(c), c.Title, c.Authors).Key()) >> 16) // shorter, and still seldom shared
}

// recommend sets what follows from the book's posts, and returns the notes of those that are published.
func (r *bookRow) recommend(newestFirst []models.Recommendation, now time.Time) string {
	var notes strings.Builder
	for _, in := range newestFirst {
		if in.PublishedAt.After(now) {
			r.recheck = in.PublishedAt.UnixMicro()
			continue
		}
		if r.post == 0 {
			r.public = everywhere
			r.post = in.PostID
			r.picked = in.PublishedAt.Unix()*models.MaxPicks - int64(in.Position)
		}
		if in.Note != "" && notes.Len() == 0 {
			r.post = in.PostID
		}
		if in.Note != "" && notes.Len() < maxNotes {
			notes.WriteString(in.Note + " ")
		}
	}
	return notes.String()
}
