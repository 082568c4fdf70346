package views

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/orders"
)

// Traits describes a used or signed copy, as in "Used: very good · Signed". It is "" for a new one.
func (s internalPages) Traits(t facts.Traits) string {
	var parts []string
	switch {
	case t.Used && t.Condition != "":
		parts = append(parts, s.T("listing.used_in", "Condition", s.Condition(t.Condition)))
	case t.Used:
		parts = append(parts, s.T("listing.used"))
	case t.Condition != "":
		parts = append(parts, t.Condition)
	case t.Marked:
		parts = append(parts, s.T("listing.marked"))
	}
	if t.Signed && !listings.SaysSigned(t.Condition) {
		parts = append(parts, s.T("listing.signed"))
	}
	return strings.Join(parts, " · ")
}

// Condition translates one of listings.Grades. Any other is shown as the shop wrote it.
func (s internalPages) Condition(written string) string {
	folded := words.Fold(written)
	if slices.ContainsFunc(listings.Grades, func(grade string) bool { return words.Fold(grade) == folded }) {
		return s.T("condition." + strings.ReplaceAll(folded, " ", "_"))
	}
	return written
}

// ListingName tells a listing from the others of its ISBN. Plain copies are called new only beside used ones, since a till that
// gives no condition may hold second-hand books too.
func (s internalPages) ListingName(c book.Copy, besideUsed bool) string {
	switch {
	case c.Listing.Special():
		return s.Traits(c.Listing.Traits)
	case besideUsed || c.MustBeOrdered() && c.Of == "":
		return s.T("listing.new")
	}
	return s.T("listing.plain")
}

// Day writes a stored day, such as 2027-05-04, in full.
func (s internalPages) Day(day string) string {
	noon, err := time.ParseInLocation(time.DateTime, day+" 12:00:00", s.Zone)
	if err != nil {
		return day
	}
	return s.Date(noon)
}

// format names a book's format, if it is known.
func (s *Shop) format(d book.Details) string {
	written := cmp.Or(d.Format, listings.FormatInTitle(d.Title))
	if key := listings.FormatKey(written); key != "" {
		return s.T("format." + key)
	}
	return written
}

// Format is format, for the admin.
func (s internalPages) Format(d book.Details) string { return s.format(d) }

// othersFrom sums up an ISBN's other listings, as in "Used from £3.50".
func (s *Shop) othersFrom(c book.Copy) string {
	price := s.Price(c.OthersFrom)
	switch others := c.Listing.Others; {
	case c.Listing.Special() && !listings.OnlyOthers(c): // its own copy may be the cheapest of that kind
	case others.Used:
		return s.T("listing.used_from", "Price", price)
	case others.Signed:
		return s.T("listing.signed_from", "Price", price)
	}
	return s.T("listing.others_from", "Price", price)
}

// stockOf describes a copy's availability, which for a pre-order is its day.
func (s *Shop) stockOf(c book.Copy) string {
	switch {
	case c.Stock == book.Preorder:
		return s.T("listing.out_on", "Day", s.Internal().Day(c.ReleaseDay))
	case listings.Unavailable(c) && c.Stock != book.SoldOut:
		return s.T("listing.withdrawn")
	case listings.SaysNothing(c):
		return s.T("offer.ask")
	}
	return s.Stock(c.Offer)
}

// preordersLeft is "" unless they are capped.
func (s *Shop) preordersLeft(c book.Copy) string {
	switch {
	case c.Stock != book.Preorder || !c.Listing.Capped:
		return ""
	case c.Listing.Left == 0:
		return s.T("listing.all_preordered")
	}
	return s.T("listing.preorders_left", "Count", c.Listing.Left)
}

// requestPath is the address of the request form, filled in.
func requestPath(parts ...string) string {
	text := strings.Trim(strings.Join(parts, " "), " ,")
	return "/request?q=" + url.QueryEscape(book.Clip(text, orders.MaxDescription))
}
