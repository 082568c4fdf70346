package rig

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"time"

	"shelftalker/app/book"
)

// Lists is how a Supplier serves its list of every book, and its feed of changes.
type Lists struct {
	PageSize int
	Now      func() time.Time // dates the changes
	Date     func() time.Time // dates the replies; nil is Now
	Stamps   bool             // each book says when it changed
	Silent   bool             // changes are left out of the feed
	// Intercept is called with each page, after its books are read and before it is sent. It returns true if it has answered.
	Intercept func(w http.ResponseWriter, r *http.Request, page map[string]any) bool
}

type lists struct {
	Lists
	changedAt map[string]time.Time
	sorted    []string // the ISBNs; nil after a change
	requests  []string
}

func newLists() lists {
	// The books that a Supplier starts with changed long ago.
	return lists{Lists: Lists{PageSize: 100, Now: func() time.Time { return time.Unix(0, 0) }}, changedAt: map[string]time.Time{}}
}

func (l *lists) record(isbn book.ISBN) {
	l.sorted = nil
	if !l.Silent {
		l.changedAt[string(isbn)] = l.Now().Truncate(time.Second)
	}
}

// date returns the clock that dates the replies.
func (l *lists) date() func() time.Time {
	if l.Date != nil {
		return l.Date
	}
	return l.Now
}

// SettingsWithLists is Settings with list_url and changes_url.
func (s *Supplier) SettingsWithLists() string {
	return s.Settings() + fmt.Sprintf("  list_url: %[1]s/list\n  changes_url: %[1]s/changes?since={since}\n  headers: { X-Key: a-secret-key }\n", s.URL)
}

// SetLists changes how the lists are served.
func (s *Supplier) SetLists(change func(*Lists)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.lists.Lists)
}

// Pages returns the path and query of each request for a page so far. They are not among Calls.
func (s *Supplier) Pages() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.lists.requests)
}

func (s *Supplier) serveList(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	since, _ := time.Parse(time.RFC3339, query.Get("since"))
	s.mu.Lock()
	l := &s.lists
	l.requests = append(l.requests, r.URL.RequestURI())
	if l.sorted == nil {
		l.sorted = slices.Sorted(maps.Keys(s.books))
	}
	page, found := map[string]any{}, []map[string]any{}
	from, _ := slices.BinarySearch(l.sorted, query.Get("from"))
	for _, isbn := range l.sorted[from:] {
		if !since.IsZero() && !l.changedAt[isbn].After(since) {
			continue
		}
		if len(found) == l.PageSize {
			query.Set("from", isbn)
			page["next"] = s.URL + r.URL.Path + "?" + query.Encode()
			break
		}
		found = append(found, maps.Clone(s.books[isbn]))
		if l.Stamps {
			found[len(found)-1]["updated_at"] = l.changedAt[isbn]
		}
	}
	page["books"] = found
	intercept, date := l.Intercept, l.date()
	s.mu.Unlock()

	w.Header().Set("Date", date().UTC().Format(http.TimeFormat))
	if intercept == nil || !intercept(w, r, page) {
		_ = json.NewEncoder(w).Encode(page)
	}
}
