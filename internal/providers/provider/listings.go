package provider

import (
	"cmp"
	"regexp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/lang"
)

// Listing is one thing that a web shop or a till sells under an ISBN. Its Answer is the one that the book would get if it had no other.
type Listing struct {
	Answer
	ID     string // the source's own; "" if this stands for several listings that cannot be read one by one
	Traits facts.Traits
	OwnURL string // opens the product with this listing chosen; "" if Book.URL does
	Pool   string // is the same for the listings that share one count, and otherwise ""

	unfindable bool
}

// Unfindable stands for a listing on a page whose code a look-up would not match, such as 978-0-14-143951-8. It is never reported,
// since the next look-up would take it for sold. If the book has no other listing, its answer says how to write the code.
func Unfindable(isbn book.ISBN) Listing {
	answer := Answer{Book: book.Book{ISBN: isbn}, Err: lang.Error("page_error.written_isbn", "ISBN", isbn)}
	return Listing{Answer: answer, unfindable: true}
}

// Listings are those of some replies, in the order in which they were read.
type Listings []Listing

// Answers makes one answer of each book's listings. If any of them has an error, so has the book: an answer without that listing
// would say that it is gone.
func (all Listings) Answers() Answers {
	byISBN := map[book.ISBN]Listings{}
	for _, listing := range all {
		byISBN[listing.Book.ISBN] = append(byISBN[listing.Book.ISBN], listing)
	}
	answers := Answers{}
	for isbn, ofBook := range byISBN {
		answers[isbn] = ofBook.answer()
	}
	return answers
}

// Books returns what a search shows: each book once, in order, unless it has an error.
func (all Listings) Books() []book.Book {
	answers := all.Answers()
	var books []book.Book
	for _, listing := range all {
		answer, unseen := answers[listing.Book.ISBN]
		if unseen && answer.Err == nil {
			books = append(books, answer.Book)
		}
		delete(answers, listing.Book.ISBN)
	}
	return books
}

// answer joins the listings of one book. It has the offer of the best, and the details of the best ordinary one, because a used
// copy's description and photograph are of that copy.
func (all Listings) answer() Answer {
	current := all.latest()
	if len(current) == 0 {
		return all[0].Answer
	}
	failed := slices.IndexFunc(current, func(l Listing) bool { return l.Err != nil })
	if failed >= 0 {
		return current[failed].Answer
	}
	answer := current.best().Answer
	described := current.preferOrdinary().best()
	answer.Book.Details = described.Book.Details
	answer.Section = described.Section
	answer.Refs = all.refs()
	answer.Variants = current.variants()
	for _, listing := range current {
		answer.Book.Format = cmp.Or(answer.Book.Format, listing.Book.Format)
		answer.WithoutTax = answer.WithoutTax || listing.WithoutTax
	}
	return answer
}

// latest returns the listings that a look-up can find, by ID. Of one that was read twice, it keeps the later reading.
func (all Listings) latest() Listings {
	sorted := slices.DeleteFunc(slices.Clone(all), func(l Listing) bool { return l.unfindable })
	slices.SortStableFunc(sorted, func(a, b Listing) int { return cmp.Compare(a.ID, b.ID) })
	var kept Listings
	for _, listing := range sorted {
		last := len(kept) - 1
		if last >= 0 && listing.ID != "" && listing.ID == kept[last].ID {
			listing.Section = cmp.Or(listing.Section, kept[last].Section) // not every reply has it
			kept = kept[:last]
		}
		kept = append(kept, listing)
	}
	return kept
}

func (all Listings) best() Listing {
	best := all[0]
	for _, listing := range all[1:] {
		if listing.betterThan(best.Answer) {
			best = listing
		}
	}
	return best
}

// preferOrdinary returns the ordinary new listings or, if there are none, all of them.
func (all Listings) preferOrdinary() Listings {
	ordinary := slices.DeleteFunc(slices.Clone(all), func(l Listing) bool { return l.Traits.Special() })
	if len(ordinary) == 0 {
		return all
	}
	return ordinary
}

func (all Listings) refs() []string {
	var refs []string
	for _, listing := range all {
		refs = append(refs, listing.Refs...)
	}
	slices.Sort(refs)
	return slices.Compact(refs)
}

var variantID = regexp.MustCompile(`^[!-~]{1,60}$`)

// variants returns nil unless every listing has a usable id, because a shorter list would say that the others are gone.
//
// A shared count is given once, to an ordinary listing if there is one. If New and Used share 5 copies, New has a count of 5, and
// Used is in stock with no count.
func (all Listings) variants() []listings.Variant {
	holders := map[string]string{} // by pool, the id of the listing that gets its count
	for _, listing := range slices.Concat(all.preferOrdinary(), all) {
		holders[listing.Pool] = cmp.Or(holders[listing.Pool], listing.ID)
	}
	var variants []listings.Variant
	for _, listing := range all {
		if !variantID.MatchString(listing.ID) {
			return nil
		}
		variant := listings.Variant{ID: listing.ID, Traits: listing.Traits, Offer: listing.Book.Offer}
		variant.URL = cmp.Or(listing.OwnURL, variant.URL)
		if listing.Pool != "" && holders[listing.Pool] != listing.ID {
			variant.Count = 0
		}
		variants = append(variants, variant)
	}
	return variants
}
