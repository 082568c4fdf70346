package book

import (
	"cmp"
	"strings"
	"time"
)

// Limits on a book's text, in characters, except MaxAuthors, which counts names. Longer text is shortened if it comes from a
// supplier, and refused if staff typed it.
const (
	MaxTitle       = 500
	MaxAuthors     = 20
	MaxName        = 200
	MaxDescription = 5000
	MaxURL         = 2000
	MaxNote        = 5000
)

// Details is the part of a book that seldom changes. All of it is plain text.
type Details struct {
	Title       string   `json:"title,omitempty"`
	Authors     []string `json:"authors,omitempty"`
	Description string   `json:"description,omitempty"`
	Publisher   string   `json:"publisher,omitempty"`
	Year        int      `json:"year,omitempty"`
	CoverURL    string   `json:"cover_url,omitempty"`
	Format      string   `json:"format,omitempty"`      // as its source writes it, such as "Paperback"
	ReleaseDay  string   `json:"release_day,omitempty"` // as 2027-05-04; "" unless the very day is known
	// BnF is set if any of the above came from the Bibliothèque nationale de France, whose licence asks for a credit.
	BnF *Credit `json:"bnf,omitempty"`
}

// Credit names the catalogue record that some details came from.
type Credit struct {
	URL     string    `json:"url"`
	Updated time.Time `json:"updated,omitzero"` // when the record last changed
}

// Or returns d with each empty field taken from fallback.
func (d Details) Or(fallback Details) Details {
	borrows := d.Title == "" && fallback.Title != "" || len(d.Authors) == 0 && len(fallback.Authors) > 0 || d.Year == 0 && fallback.Year != 0 ||
		d.Description == "" && fallback.Description != "" || d.Publisher == "" && fallback.Publisher != ""
	if borrows {
		d.BnF = cmp.Or(d.BnF, fallback.BnF)
	}
	d.Title = cmp.Or(d.Title, fallback.Title)
	d.Description = cmp.Or(d.Description, fallback.Description)
	d.Publisher = cmp.Or(d.Publisher, fallback.Publisher)
	d.Year = cmp.Or(d.Year, fallback.Year)
	d.CoverURL = cmp.Or(d.CoverURL, fallback.CoverURL)
	d.Format = cmp.Or(d.Format, fallback.Format)
	d.ReleaseDay = cmp.Or(d.ReleaseDay, fallback.ReleaseDay)
	if len(d.Authors) == 0 {
		d.Authors = fallback.Authors
	}
	return d
}

// Complete reports whether d has a title, an author, a description and a cover, so that no other source need be asked.
func (d Details) Complete() bool {
	return d.Title != "" && len(d.Authors) > 0 && d.Description != "" && d.CoverURL != ""
}

// Byline is the authors on one line.
func (d Details) Byline() string { return strings.Join(d.Authors, ", ") }

// Book is what a source says about one ISBN.
type Book struct {
	ISBN ISBN `json:"isbn"`
	Details
	Offer
}

// Name is the title, or the ISBN until a title is known.
func (b Book) Name() string { return cmp.Or(b.Title, "ISBN "+string(b.ISBN)) }

// Clip shortens text to at most limit characters, ending in "…". It cuts between words if that loses little more.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	runes := []rune(text)
	if len(runes) <= limit {
		return text
	}
	kept := string(runes[:limit-1])
	if space := strings.LastIndexAny(kept, " \n"); space > len(kept)*3/4 {
		kept = kept[:space]
	}
	return strings.TrimRight(kept, " \n,;:.") + "…"
}
