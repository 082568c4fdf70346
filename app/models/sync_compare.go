package models

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// comparison decides what the books of a page change, in one transaction.
type comparison struct {
	*pageWriter
	reports  map[book.ISBN]Reported
	refs     map[book.ISBN][]string // as stored
	observed map[book.ISBN]bool     // the books that have statistics

	newBooks []*Book
	newRefs  []bookRef
	synced   []*SyncedBook
	// withVariants are the new books that have more than ordinary copies. Their listings are stored once they have rows.
	withVariants []book.ISBN
}

func (w *pageWriter) newComparison(isbns []book.ISBN, reports map[book.ISBN]Reported) (*comparison, error) {
	c := &comparison{pageWriter: w, reports: reports, refs: map[book.ISBN][]string{}, observed: map[book.ISBN]bool{}}
	var refs []bookRef
	observed, err := pluckISBNs(w.DB, "book_stats", "isbn", isbns)
	err = cmp.Or(err, w.Find(&refs, "isbn IN ?", isbns).Error, w.readWritten())
	for _, ref := range refs {
		c.refs[ref.ISBN] = append(c.refs[ref.ISBN], ref.Ref)
	}
	for _, isbn := range observed {
		c.observed[isbn] = true
	}
	return c, err
}

// update applies the page to a book that the shop has. Where the page may not be the whole or the latest truth about
// it, the book is fetched instead.
func (c *comparison) update(b *Book) error {
	r, known := c.reports[b.ISBN], c.refs[b.ISBN]
	if r.Doubtful {
		b.markNoticed()
		return nil
	}
	c.addRefs(r, known)
	// A book may have several listings, such as a new and a used one, and the page may have only the worse.
	otherListings := r.Repeated || len(known) > 0 && len(r.Refs) > 0 && len(inOnlyOne(known, r.Refs)) > 0
	sameOffer := r.WithoutZeroPrice() == b.Offer
	if len(r.Variants) > 0 && (b.Listing.VariantID != "" || !r.isOrdinary()) {
		sameOffer = b.hasVariants(r.Variants)
	}
	sameOffer = sameOffer && b.RefreshedAt != nil && !b.Missing && b.Failures == 0
	otherListings = otherListings || slices.ContainsFunc(b.others, r.leavesOut)
	if b.Synced == nil || !otherListings {
		c.sync(b, r)
	}
	switch {
	case sameOffer && (otherListings || sameDetails(r.Or(b.Supplied), b.Supplied)):
		return nil
	case otherListings, c.mayBeOlder(r, b), saysLess(r.WithoutZeroPrice(), b.Offer):
		b.markNoticed()
		return nil
	}
	return c.replace(b, r)
}

// isOrdinary reports that the page has only new copies of the book, at one price.
func (r Reported) isOrdinary() bool {
	return len(r.Variants) == 0 || len(r.Variants) == 1 && !r.Variants[0].Special()
}

// leavesOut reports whether a listing is a variant on sale that the page does not have.
func (r Reported) leavesOut(l *Book) bool {
	onPage := slices.ContainsFunc(r.Variants, func(v listings.Variant) bool { return v.ID == l.Listing.VariantID })
	return l.Listing.VariantID != "" && l.Offer.Stock != book.SoldOut && !onPage
}

// mayBeOlder reports whether the page's entry may be older than the stored copy: either the book was written after the page was
// requested, or the entry is dated before the copy was fetched.
func (c *comparison) mayBeOlder(r Reported, b *Book) bool {
	return b.RefreshedAt != nil && (c.written[db.BookTopic(b.ISBN)] || !r.ChangedBy.IsZero() && r.ChangedBy.Before(*b.RefreshedAt))
}

// saysLess reports an offer that lacks a price or a stock which the stored one has. A feed may send only what changed.
func saysLess(offer, stored book.Offer) bool {
	return !offer.Price.Known() && stored.Price.Known() || offer.Stock == book.Unknown && stored.Stock != book.Unknown
}

func sameDetails(a, b book.Details) bool {
	a.CoverURL = withoutSignature(a.CoverURL)
	b.CoverURL = withoutSignature(b.CoverURL)
	return sameJSON(a, b)
}

// replace makes the page's entry the book's copy. Say that fetch number 7 of the book is still running. The copy is stored as
// number 7, so that fetch's reply will be ignored. The reply may be newer than the page, so the book is marked to be fetched again.
func (c *comparison) replace(b *Book, r Reported) error {
	if b.LeaseUntil != nil && b.LeaseUntil.After(c.Now) {
		b.markNoticed()
	}
	before := *b
	changed, err := c.replaceCopy(b, Fetched{Lease: Lease{ISBN: b.ISBN, Seq: b.FetchSeq, Began: c.page.Asked}, Book: &r.Book, Variants: r.Variants})
	if err != nil {
		return err
	}
	if b.Offer != before.Offer || !sameDetails(b.Supplied, before.Supplied) { // not if it has only ceased to fail
		c.counts.Changed++
	}
	if changed {
		c.counts.newOffers++
	}
	if changed && c.page.Kind == SyncPass {
		if err := c.expectReport(&before, *c.state); err != nil {
			return err
		}
	}
	reported := answer{book: b, before: &before, watched: true}
	switch {
	case !c.observed[b.ISBN]: // a whole shop's history would be large, and is of no use for books that nobody looks at
		return nil
	case changed:
		quietUntil := c.state.Reading(c.page.Kind).LastBegan
		return c.recordObservations(reported, policy.Reported(string(b.ISBN), *before.RefreshedAt, quietUntil, c.page.Asked))
	}
	return c.recordFetch(reported, false)
}

// add makes a row for a book that is new to the shop. stocked is the book if the till's file has it, and otherwise nil.
func (c *comparison) add(r Reported, stocked *Book) {
	b := cmp.Or(stocked, &Book{ISBN: r.ISBN})
	switch {
	case len(r.Variants) == 0:
		b.Offer = r.WithoutZeroPrice()
	case r.isOrdinary():
		b.setVariant(r.Variants[0])
	default:
		c.withVariants = append(c.withVariants, r.ISBN)
	}
	b.Supplied = r.Details
	b.RefreshedAt = &c.page.Asked
	c.sync(b, r)
	if r.Doubtful {
		b.markNoticed()
	}
	b.updateDerived(c.Now)
	if b.SortKey == "" {
		b.DetailsChore.DueAt = &c.Now
	}
	c.announceTasks(&Book{}, b)
	c.addRefs(r, nil)
	c.newBooks = append(c.newBooks, b)
}

func (c *comparison) storeNewVariants(b *Book) error {
	r := c.reports[b.ISBN]
	return c.storeVariants(b, r.Offer, r.Variants)
}

func (c *comparison) addRefs(r Reported, known []string) {
	for _, ref := range r.Refs {
		if !slices.Contains(known, ref) {
			c.newRefs = append(c.newRefs, bookRef{ref, r.ISBN})
		}
	}
}

// sync puts a book on the site, or updates its section.
func (c *comparison) sync(b *Book, r Reported) {
	if !c.page.AddBooks {
		return
	}
	synced := *cmp.Or(b.Synced, &SyncedBook{ISBN: b.ISBN})
	synced.Section = cmp.Or(words.Head(r.Section, MaxSection), synced.Section) // not every page gives sections
	if synced.ShelvedAt == 0 && r.Stock != book.SoldOut {
		synced.ShelvedAt = c.state.Reading(c.page.Kind).Began.Unix()
	}
	if b.Synced != nil && synced == *b.Synced {
		return
	}
	if b.Synced == nil {
		c.counts.New++
	}
	b.Synced = &synced
	c.synced = append(c.synced, &synced)
	c.Announce(db.ListingTopic(b.ISBN), db.TopicStock)
}

// rowsInInsert keeps a statement well under MySQL's packet limit, even with the longest descriptions.
const rowsInInsert = 25

func (c *comparison) save() error {
	for chunk := range slices.Chunk(c.newBooks, rowsInInsert) {
		if err := db.InsertNew(c.Tx, chunk); err != nil {
			return err
		}
	}
	for chunk := range slices.Chunk(c.newRefs, db.MaxInList) {
		if err := db.InsertNew(c.Tx, chunk); err != nil {
			return err
		}
	}
	if len(c.synced) == 0 {
		return nil
	}
	return cmp.Or(c.Upsert(&c.synced), c.saveSyncedStock(func(stock *syncedStock) { stock.InUse = true }))
}
