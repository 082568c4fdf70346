package config

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Describe explains the settings in English, one sentence per line. It shows only the host of a URL, since the
// rest may be secret.
func (s Supplier) Describe() string {
	lines := s.describeOffers()
	switch {
	case s.WholeStock:
		lines = append(lines, "All its books are on the site. Its whole list is read each night.")
	case s.WhyNoList() == nil:
		lines = append(lines, "Only the books that staff choose are on the site; whole_stock would put all of them there.")
	}
	if s.whyNoFeed() == nil {
		lines = append(lines, "It can say what has changed, so poll_changes can be set in cache.yaml.")
	}
	lines = append(lines, s.describeDetails()...)
	if s.Offers != SourceNone || len(s.Details) > 0 {
		lines = append(lines, fmt.Sprintf("A request is given up after %s. Calls a second to each source: at most %g.", s.Timeout.Words(), s.CallsPerSecond))
	}
	return strings.Join(lines, "\n")
}

func (s Supplier) describeOffers() []string {
	switch s.Offers {
	case SourceJSON:
		return s.describeJSON()
	case SourceWooCommerce:
		tax := "Prices include tax as the shop's settings require."
		if s.WooCommerce.PricesAsEntered {
			tax = "Prices are shown as they were entered, with no tax added."
		}
		return []string{fmt.Sprintf("Price and stock come from the WooCommerce shop at %s, from published products whose %s is the ISBN.",
			s.host(s.WooCommerce.URL), s.WooCommerce.Match.Words()), tax}
	case SourceShopify:
		access := "It is reached with a fixed token."
		if s.Shopify.Token == "" {
			access = "It is reached with a 24-hour token, which renews itself."
		}
		return []string{fmt.Sprintf("Price and stock come from the Shopify shop at %s, from variants on sale whose %s is the ISBN.",
			s.host(s.Shopify.URL), s.Shopify.Match.Words()), access}
	case SourceSquare:
		location := "the account's only location"
		if s.Square.Location != "" {
			location = "the location that square.location names"
		}
		return []string{fmt.Sprintf("Price and stock come from Square at %s, from variations whose %s is the ISBN, at %s.",
			s.host(s.Square.URL), s.Square.Match.Words(), location)}
	}
	return []string{"No supplier is set, so books are shown without price or stock. To set one, change offers in supplier.yaml."}
}

func (s Supplier) describeJSON() []string {
	address, batch := s.JSON.URL, "one book to a call"
	if s.JSON.BatchURL != "" {
		address, batch = s.JSON.BatchURL, fmt.Sprintf("in batches of up to %d", s.JSON.BatchSize)
	}
	lines := []string{fmt.Sprintf("Price and stock come from the JSON API at %s, %s.", s.host(address), batch)}
	if s.JSON.MinorUnits {
		lines = append(lines, "Its prices are in minor units, such as cents.")
	}
	if s.JSON.SearchURL != "" {
		lines = append(lines, "Staff can search it for books.")
	}
	return lines
}

func (s Supplier) describeDetails() []string {
	if len(s.Details) == 0 {
		return []string{"No other source is asked for missing titles, authors, descriptions or covers."}
	}
	names := strings.NewReplacer(SourceOpenLibrary, "Open Library", SourceGoogleBooks, "Google Books", SourceBnF, "the BnF", SourceDNB, "the DNB").
		Replace(strings.Join(s.Details, ", then "))
	lines := []string{"Missing titles, authors, descriptions and covers come from " + names + "."}
	if slices.Contains(s.Details, SourceOpenLibrary) && s.OpenLibrary.Contact == "" {
		lines = append(lines, "Open Library allows 1 call a second; with openlibrary.contact set, it allows 3.")
	}
	if slices.Contains(s.Details, SourceGoogleBooks) && s.GoogleBooks.Key == "" {
		lines = append(lines, "Google Books usually refuses calls that have no key: set googlebooks.key.")
	}
	if slices.Contains(s.Details, SourceGoogleBooks) && s.GoogleBooks.Country != "" {
		lines = append(lines, fmt.Sprintf("Google Books is told that the shop is in %s.", s.GoogleBooks.Country))
	}
	return lines
}

// host returns the host of address, unless that came from an environment variable and so may be secret.
func (s Supplier) host(address string) string {
	u, err := url.Parse(address)
	if err != nil || slices.ContainsFunc(s.env.used, func(value string) bool {
		return strings.Contains(value, u.Host) || strings.Contains(u.Host, value)
	}) {
		return "an address from the environment"
	}
	return u.Host
}

// Words returns the field's name as an English sentence writes it: "SKU", "GTIN" or "barcode".
func (m Match) Words() string {
	if m == MatchBarcode {
		return "barcode"
	}
	return strings.ToUpper(string(m))
}
