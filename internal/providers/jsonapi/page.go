package jsonapi

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// page reads a page of list_url or, with since, of changes_url. The cursor is the page's address.
func (s *Source) page(ctx context.Context, since time.Time, cursor string) (provider.Page, error) {
	first := s.settings.ListURL
	if !since.IsZero() {
		first = strings.ReplaceAll(s.settings.ChangesURL, "{since}", url.QueryEscape(since.UTC().Format(time.RFC3339)))
	}
	address, err := s.pageAddress(first, cursor)
	if err != nil {
		return provider.Page{}, err
	}
	document, header, err := s.client.DoJSON(ctx, provider.Request{Method: http.MethodGet, URL: address.String()})
	if provider.HasStatus(err, http.StatusNoContent) {
		return provider.NewPage(header), nil
	} else if err != nil {
		return provider.Page{}, err
	}
	items, err := s.items(document)
	if document.Get(s.settings.Fields.List).Raw == "null" { // as many servers write an empty list
		err = nil
	}
	err = cmp.Or(err, parse.ReportedError(document))
	if err != nil { // a list that comes with an error may be incomplete
		return provider.Page{}, err
	}
	page := provider.NewPage(header)
	page.Total, _ = parse.Count(field(document, s.settings.Fields.Total))
	for _, item := range items {
		s.addItem(ctx, &page, item, !since.IsZero())
	}
	page.Next, err = nextLink(address, field(document, s.settings.Fields.Next))
	if err != nil {
		return page, err
	}
	if _, err := s.pageAddress(first, page.Next); err != nil {
		return page, err
	}
	return page, nil
}

func (s *Source) addItem(ctx context.Context, page *provider.Page, item gjson.Result, inFeed bool) {
	fields := s.settings.Fields
	page.Count(field(item, fields.UpdatedAt).Str)
	for _, isbn := range parse.ISBNs(item.Get(fields.ISBN)) {
		found, err := s.readListing(ctx, item, isbn)
		answer := provider.Answer{Book: found, Err: err, Section: parse.Section(field(item, fields.Section))}
		answer.ChangedAt, _ = time.Parse(time.RFC3339, field(item, fields.UpdatedAt).Str) // zero if there is none
		// Two entries for one book in a feed may be two listings, such as new and used, or one listing before and after a change.
		// The feed does not say which, so neither can be trusted as the book's offer.
		earlier, twice := page.Answers[isbn]
		page.Answers.Add(isbn, answer)
		kept := page.Answers[isbn]
		if inFeed && twice && (earlier.Ambiguous || earlier.Book.Offer != found.Offer) {
			kept.Ambiguous = true
			page.Answers[isbn] = kept
		}
	}
}

// nextLink resolves a reply's link to its next page. It returns "" if there is none.
func nextLink(current *url.URL, link gjson.Result) (string, error) {
	if link.Type == gjson.Null || link.Type == gjson.False || link.Type == gjson.String && link.Str == "" {
		return "", nil
	}
	// A bare page number or token would resolve as a relative path, to some other address.
	next, err := current.Parse(strings.TrimSpace(link.Str))
	if err != nil || !strings.ContainsAny(link.Str, "/?") || len(link.Str) > maxLink {
		return "", lang.Error("page_error.not_a_link", "Limit", maxLink)
	}
	next.User = nil
	return next.String(), nil
}

const maxLink = 8000

// pageAddress returns the address to request for a cursor, with the credentials that first has. It refuses one that
// leads to another host or from HTTPS to HTTP, since the request would carry the shop's keys there.
func (s *Source) pageAddress(first, cursor string) (*url.URL, error) {
	home, homeErr := url.Parse(first)
	next, err := url.Parse(cmp.Or(cursor, first))
	if err != nil || homeErr != nil {
		return nil, lang.Error("request_error.invalid_address")
	}
	if home.Scheme == "https" && next.Scheme == "http" && strings.EqualFold(next.Host, home.Host) {
		next.Scheme = "https" // a service behind a proxy often does not know that it is reached by HTTPS
	}
	if next.Scheme != home.Scheme || setting.HostAndPort(next) != setting.HostAndPort(home) {
		return nil, lang.Error("page_error.elsewhere", "Address", next.Scheme+"://"+next.Host)
	}
	next.User = home.User
	for name, values := range home.Query() {
		if pair := (url.Values{name: values}).Encode(); !next.Query().Has(name) && s.client.Secrets.InQueryOf("?"+pair) {
			next.RawQuery = strings.TrimPrefix(next.RawQuery+"&"+pair, "&")
		}
	}
	return next, nil
}
