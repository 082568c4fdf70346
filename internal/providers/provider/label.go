package provider

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/providers/parse"
)

// Label is what a shop has written about a listing. It tells which book the listing is of, and what kind of copy.
type Label struct {
	Codes     []string   // of the field that a look-up matches
	OtherCode string     // the SKU if that field is the barcode, and the other way round
	Options   OptionList // what a customer chose to get this listing

	// These are its product's.

	Title      string
	Sections   []string
	Choices    OptionList // all that a customer may choose from
	Attributes OptionList // they hold whatever is chosen
}

// Listing starts a listing of the book with details, which need not be clean. The caller adds its id and its offer.
func (l Label) Listing(isbn book.ISBN, details book.Details) Listing {
	details.Title = l.Title
	details.Format = cmp.Or(l.Options.format(), l.Attributes.format())
	details = parse.CleanDetails(details)
	title, inTitle := listings.CutTraits(details.Title)
	details.Title = title
	listing := Listing{Traits: l.Options.Traits().With(l.markTraits(isbn)).With(l.productTraits(inTitle))}
	listing.Book = book.Book{ISBN: isbn, Details: details}
	return listing
}

// productTraits returns what the product says of this listing. That gives way to what a customer chooses: a product with the
// choices New and Used may well be in the section Second-hand, and one with Signed and Unsigned be called "Emma (signed)".
func (l Label) productTraits(inTitle facts.Traits) facts.Traits {
	var shelved facts.Traits
	for _, section := range l.Sections {
		shelved = shelved.With(listings.ReadSection(section))
	}
	shelved.Used = shelved.Used && !l.Choices.Traits().Used
	traits := l.Attributes.statedTraits().With(inTitle).With(shelved)
	traits.Signed = traits.Signed && !l.Choices.Traits().Signed
	if traits.Used && l.Options.sayNew() {
		return facts.Traits{Signed: traits.Signed}
	}
	return traits
}

// markTraits reads the letters after the ISBN in any of the codes.
func (l Label) markTraits(isbn book.ISBN) (traits facts.Traits) {
	for _, code := range slices.Concat(l.Codes, []string{l.OtherCode}) {
		marked, mark := parse.MarkedISBN(code)
		if marked != isbn {
			continue
		}
		found := listings.ReadMark(mark)
		// Beside a plain ISBN, unknown letters such as -BK are more likely to be on all the shop's books than to set one apart.
		if found.Marked && len(mark) > 1 && slices.Contains(l.Findable(), isbn) {
			continue
		}
		traits = traits.With(found)
	}
	return traits
}

// Written returns the ISBNs among Codes, with or without hyphens.
func (l Label) Written() (isbns []book.ISBN) {
	for _, code := range l.Codes {
		isbn, err := book.ParseISBN(code)
		if err == nil {
			isbns = append(isbns, isbn)
		}
	}
	return isbns
}

// Findable returns the ISBNs whose look-up is sure to find the listing.
func (l Label) Findable() []book.ISBN {
	return slices.DeleteFunc(l.Written(), func(isbn book.ISBN) bool { return !IsFindable(isbn, l.Codes...) })
}

// Marked returns the ISBNs among Codes that have letters after them.
func (l Label) Marked() (isbns []book.ISBN) {
	for _, code := range l.Codes {
		isbn, mark := parse.MarkedISBN(code)
		if mark != "" {
			isbns = append(isbns, isbn)
		}
	}
	return isbns
}

// Named returns the ISBNs that Codes name in any way or, if there are none, the one in OtherCode.
func (l Label) Named() []book.ISBN {
	isbns := slices.Concat(l.Written(), l.Marked())
	other, _ := parse.MarkedISBN(l.OtherCode)
	if len(isbns) == 0 && other != "" {
		return []book.ISBN{other}
	}
	return isbns
}
