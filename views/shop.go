// Package views renders visitors' pages from the data that it is given, and makes no query. Each page is
// a method of Shop, in a .templ file. Start with layout.templ, which frames them all, and post.templ.
package views

import (
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/markdown"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/config"
	"shelftalker/internal/checkout"
	"shelftalker/internal/listings"
	"shelftalker/lang"
	"shelftalker/public"
)

// Shop is what every page needs to know.
type Shop struct {
	*lang.Locale
	Site       config.Site
	URL        string
	Assets     *public.Assets
	Markdown   markdown.Renderer
	HasStock   func() bool        // optional: reports whether the shop's whole stock is online
	HasComing  func() bool        // optional: reports whether any book can be pre-ordered
	HasFeed    func() bool        // optional: reports whether changes arrive without a view, so that open pages should wait for them
	Menu       func() models.Menu // optional
	Now        func() time.Time   // optional: for whether an event is over
	HasMail    bool               // mail is set up, so that a page may promise one
	NoSupplier bool               // the shop has no source of prices, so that pages need not speak of one
	Checkout   checkout.Rules     // for this module's own use
	CreditsBnF bool               // details come from the Bibliothèque nationale de France
}

func (s *Shop) hasStock() bool { return s.HasStock != nil && s.HasStock() }

func (s *Shop) hasComing() bool { return s.HasComing != nil && s.HasComing() }

func (s *Shop) hasFeed() bool { return s.HasFeed != nil && s.HasFeed() }

func (s *Shop) menu() models.Menu {
	if s.Menu == nil {
		return models.Menu{}
	}
	return s.Menu()
}

// NewShop loads the messages and assets for a site that visitors reach at publicURL.
func NewShop(site config.Site, publicURL string) (*Shop, error) {
	locale, err := lang.New(site.Language, site.Zone)
	if err != nil {
		return nil, err
	}
	assets, err := public.NewAssets(site)
	return &Shop{Locale: locale, Site: site, URL: publicURL, Assets: assets, Markdown: markdown.New()}, err
}

// head is a page's metadata, for its <head>.
type head struct {
	title       string
	description string
	path        string // the canonical address; "" keeps the page out of search engines
	kind        string // for Open Graph
	image       string // an image's id
	data        any    // for schema.org
	books       []book.Shown
	hideSearch  bool
	events      bool // the page shows some, and so needs their stylesheet
	listings    bool // likewise
	checkout    bool // likewise
}

// live reports whether a book on the page may change while it is open, so that the page needs live.js.
func (s *Shop) live(h head) bool { return slices.ContainsFunc(h.books, s.watches) }

// watches reports whether the page waits for a new copy of a book.
func (s *Shop) watches(b book.Shown) bool { return b.Refreshing || s.hasFeed() }

func (s *Shop) fullTitle(h head) string {
	if h.title == "" {
		return s.Site.Name
	}
	return h.title + " · " + s.Site.Name
}

func (s *Shop) summary(post *models.Post, limit int) string {
	return book.Clip(s.Markdown.Summary(words.Head(post.Intro, 2000)), limit)
}

func (s *Shop) buyURL(b book.Copy) string {
	if b.URL != "" || listings.OneOff(b) { // another shop would sell a new copy, and knows no code
		return b.URL
	}
	return strings.ReplaceAll(s.Site.BuyURL, "{isbn}", string(b.ISBN))
}
