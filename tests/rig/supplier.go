package rig

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"shelftalker/app/book"
)

// Supplier is a JSON API of the default shape, on loopback, that can be slow, down or wrong.
type Supplier struct {
	URL string

	mu    sync.Mutex
	books map[string]map[string]any
	calls [][]string
	fault http.HandlerFunc
	gate  chan struct{}
	files map[string]http.HandlerFunc
	lists lists
}

// NewSupplier stocks the first count books: "Book n" by "Author n", at €12.50, three of each.
func NewSupplier(t testing.TB, count int) *Supplier {
	s := &Supplier{books: map[string]map[string]any{}, files: map[string]http.HandlerFunc{}, lists: newLists()}
	for i, isbn := range ISBNs(count) {
		s.Set(isbn, "title", fmt.Sprint("Book ", i+1), "authors", []string{fmt.Sprint("Author ", i+1)},
			"description", "A book that is worth reading.", "price", "12.50", "currency", "EUR", "stock", 3)
	}
	server := httptest.NewServer(s)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	s.URL = server.URL
	return s
}

// Settings is a supplier.yaml for this supplier. Its timeout outlasts a Hold on a busy machine.
func (s *Supplier) Settings() string {
	return fmt.Sprintf("offers: json\ntimeout: 2m\ncalls_per_second: 1000\njson:\n  url: %[1]s/books/{isbn}\n"+
		"  batch_url: %[1]s/books?isbn={isbns}\n  search_url: %[1]s/books?q={query}\n", s.URL)
}

// Set changes a book's fields, given as names and values. With none, it takes the book out of the catalogue.
func (s *Supplier) Set(isbn book.ISBN, namesAndValues ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	fields := map[string]any{"isbn": isbn}
	maps.Copy(fields, s.books[string(isbn)])
	for i := 0; i < len(namesAndValues); i += 2 {
		fields[fmt.Sprint(namesAndValues[i])] = namesAndValues[i+1]
	}
	s.books[string(isbn)] = fields
	if len(namesAndValues) == 0 {
		delete(s.books, string(isbn))
	}
	s.lists.record(isbn)
}

// Fail answers every call with fault; nil mends the supplier.
func (s *Supplier) Fail(fault http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

// Serve answers one path, such as a cover's, with handler. Such requests are not among Calls.
func (s *Supplier) Serve(path string, handler http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.files[path] = handler
}

// Reply is a fault that always says the same.
func Reply(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

// Hold keeps every answer back until release is called.
func (s *Supplier) Hold() (release func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	gate := make(chan struct{})
	s.gate = gate
	return sync.OnceFunc(func() { close(gate) })
}

// Calls returns the ISBNs of each call so far.
func (s *Supplier) Calls() [][]string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.calls)
}

// ServeHTTP reads the books before it waits, so a slow answer is also an old one.
func (s *Supplier) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path == "/list" || r.URL.Path == "/changes" {
		s.serveList(w, r)
		return
	}
	if strings.HasPrefix(r.URL.Path, shopPath+"/") {
		s.serveShop(w, r)
		return
	}
	single, isSingle := strings.CutPrefix(r.URL.Path, "/books/")
	asked := strings.Split(r.FormValue("isbn"), ",")
	if isSingle {
		asked = []string{single}
	}
	s.mu.Lock()
	if file := s.files[r.URL.Path]; file != nil {
		s.mu.Unlock()
		file(w, r)
		return
	}
	s.calls = append(s.calls, asked)
	found := []any{}
	for _, isbn := range slices.Sorted(maps.Keys(s.books)) {
		if q := r.FormValue("q"); slices.Contains(asked, isbn) || q != "" && strings.Contains(fmt.Sprint(s.books[isbn]["title"]), q) {
			found = append(found, s.books[isbn])
		}
	}
	fault, gate := s.fault, s.gate
	s.mu.Unlock()

	switch {
	case !passes(r, gate):
	case fault != nil:
		fault(w, r)
	case !isSingle:
		_ = json.NewEncoder(w).Encode(map[string]any{"books": found})
	case len(found) == 0:
		http.NotFound(w, r)
	default:
		_ = json.NewEncoder(w).Encode(found[0])
	}
}

// passes waits for the release of a Hold, if there is one, and reports false if the caller gives up first.
func passes(r *http.Request, gate chan struct{}) bool {
	if gate == nil {
		return true
	}
	select {
	case <-gate:
		return true
	case <-r.Context().Done():
		return false
	}
}
