package models

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/orders"
)

// Sourced returns the book's details from the supplier and the other sources, without staff's corrections.
func (b *Book) Sourced() book.Details { return b.Supplied.Or(b.Found) }

// Unsupplied reports whether the supplier has no offer for the book: it does not list it, or has not answered yet.
func (b *Book) Unsupplied() bool { return b.fetchedAs().Missing || b.fetchedAs().RefreshedAt == nil }

// fetchedAs returns the book whose fetch brings this one's offer: itself or, for a source's variant, its ISBN.
func (b *Book) fetchedAs() *Book {
	if b.Listing.VariantID != "" {
		return cmp.Or(b.main, b)
	}
	return b
}

// OnSite reports whether visitors may see the book even if no published post has it.
func (b *Book) OnSite() bool {
	return slices.ContainsFunc(b.shownWith(), (*Book).onSiteItself)
}

// shownWith returns the listings that make the book public, if one of them is. An ISBN and a source's variants of it are on the
// page of each of its listings. Any other listing may have been hidden by staff.
func (b *Book) shownWith() []*Book {
	if b.fetchedAs().main != nil {
		return []*Book{b}
	}
	return b.Listings()
}

func (b *Book) onSiteItself() bool { return b.Stocked() || !b.Correction.OnSiteSince.IsZero() }

// Copy returns the book as pages show it, with the data of all sources merged.
func (b *Book) Copy() book.Copy {
	c := b.storedCopy()
	b.stockState.apply(&c)
	listings.ApplyRelease(&c, b.today)
	if fetched := b.fetchedAs(); fetched.Synced != nil && !fetched.inPost && fetched.Failures == 0 {
		c.Synced, c.SyncedAt = true, b.stockState.SyncedAt
	}
	return c
}

// storedCopy is the book as posts store it: Copy without the StockState, so that a new file of the till rewrites no post.
func (b *Book) storedCopy() book.Copy {
	decided := b.storedOffer()
	c := decided.copy
	c.ISBN, c.Of = b.ISBN, b.of()
	c.Details = b.details()
	c.CoverURL = "" // pages link only to covers that the shop itself serves
	b.describeListing(&c, decided.count.Copies)
	c.Cover = b.cover(c.Listing.Photos)
	c.Section = b.section()
	return c
}

func (b *Book) storedOffer() decision {
	sources := b.offerSources()
	sources.state = StockState{}
	return decideOffer(sources)
}

// describeListing completes c.Listing. counted is the listing's count before any holds.
func (b *Book) describeListing(c *book.Copy, counted int) {
	entered := b.Correction.Listing
	if c.Listing.Traits == b.traits() { // otherwise the used copy has gone, and the offer is the supplier's
		c.Listing.Photos = entered.Photos
		c.Listing.Remark = cmp.Or(entered.Remark, b.tillRemark(c.Description))
	}
	if c.ReleaseDay != "" {
		listings.LimitPreorders(c, entered, b.Listing.Preordered, counted)
	}
	for _, other := range b.others {
		if other.onSiteItself() || other.Listing.VariantID != "" {
			listings.CountOther(c, other.storedOffer().copy)
		}
	}
}

// tillRemark returns what the till says of this very copy, beyond the book's blurb.
func (b *Book) tillRemark(blurb string) string {
	if b.Item == nil {
		return ""
	}
	remark := b.Item.remark()
	ofISBN := cmp.Or(b.main, &Book{}).Item
	switch {
	case remark != "" && (remark == blurb || ofISBN != nil && remark == ofISBN.Details().Description):
		return ""
	case b.Item.Listing.Marked && ofISBN != nil && ofISBN.Title != b.Item.Title:
		return cmp.Or(remark, b.Item.Title)
	}
	return remark
}

func (b *Book) traits() facts.Traits {
	if b.Item != nil {
		return b.Correction.Listing.TraitsOr(b.Item.Listing.Traits)
	}
	return b.Correction.Listing.TraitsOr(b.Listing.Traits)
}

// cover prefers a photograph for a listing that has a code, and the publisher's picture for an ISBN.
func (b *Book) cover(photos []string) string {
	own := cmp.Or(b.Correction.Cover, b.CoverImage, b.CachedCoverID(), cmp.Or(photos...))
	if own == "" && b.main != nil {
		return b.main.cover(nil)
	}
	return own
}

func (b *Book) section() (name string) {
	if synced := b.fetchedAs().Synced; synced != nil {
		name = synced.Section
	}
	if b.Item != nil {
		name = cmp.Or(b.Item.Section, name)
	}
	return cmp.Or(b.Correction.Listing.Section, name)
}

// details merges the book's title, authors and so on. Staff's corrections come first, and an imported list last.
func (b *Book) details() book.Details {
	sourced := b.Sourced()
	if b.Item != nil {
		sourced = b.stockedDetails()
	}
	if b.main != nil {
		format := sourced.Format
		sourced = b.main.details().Or(sourced)
		sourced.Format = cmp.Or(format, sourced.Format)
	}
	return b.Correction.Details.Or(sourced).Or(b.Correction.Listed)
}

// stockedDetails merges the till's details with those from the sources. For a book in a post, the sources win and the till fills
// gaps. For any other book the till wins, so that its page does not change when the first visit has it looked up. The exception is
// a title or a list of authors that book.Improves finds better in the sources.
func (b *Book) stockedDetails() book.Details {
	till, sourced := b.Item.Details(), b.Sourced()
	if b.inPost {
		sourced.ReleaseDay = cmp.Or(till.ReleaseDay, sourced.ReleaseDay) // the shop hears of a delay first
		return sourced.Or(till)
	}
	if book.Improves(sourced.Title, till.Title) {
		till.Title = ""
	}
	if book.Improves(sourced.Byline(), till.Byline()) {
		till.Authors = nil
	}
	return till.Or(sourced)
}

func (b *Book) offerSources() offerSources {
	fetched := b.fetchedAs()
	s := offerSources{
		supplier:   supplierOffer{offer: b.Offer.WithoutZeroPrice(), missing: fetched.Missing, failing: fetched.Failures > 0},
		listed:     fetched.Synced != nil,
		correction: b.Correction,
		traits:     b.traits(),
		claims:     orders.Claims{Held: b.Held, Collected: b.Collected},
		state:      b.stockState,
	}
	if fetched.RefreshedAt != nil {
		s.supplier.fetchedAt = fetched.RefreshedAt.UTC()
	}
	if b.Item != nil {
		s.till = &tillOffer{offer: b.Item.Offer(), addedAt: b.Item.AddedAt}
		if b.CountedAt != nil {
			s.till.countedAt = *b.CountedAt
		}
	}
	return s
}

// count is the shop's own stock of the book, before holds.
func (b *Book) count() orders.Count { return decideOffer(b.offerSources()).count }

// OfferCorrected reports whether a price or a stock that staff entered is in force.
func (b *Book) OfferCorrected() bool { return b.offerSources().corrected() }

func (b *Book) stockEntered() bool { return b.offerSources().stockEntered() }
