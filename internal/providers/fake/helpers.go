package fake

import (
	"encoding/json"
	"maps"
	"net/http"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
)

// WriteJSON sends value as JSON or, if it is XML, as it is.
func WriteJSON(w http.ResponseWriter, value any) {
	if text, ok := value.(XML); ok {
		_, _ = w.Write([]byte(text))
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // fails only if the client has disconnected
}

// Reply returns a handler that always sends this status and body.
func Reply(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	}
}

func statusFor(route, key bool) int {
	switch {
	case !route:
		return http.StatusNotFound
	case !key:
		return http.StatusUnauthorized
	}
	return http.StatusOK
}

// Map converts each book to an Object. The result is never nil, so it is encoded as a list.
func Map(books []Book, render func(Book) Object) []Object {
	list := []Object{}
	for _, b := range books {
		list = append(list, render(b))
	}
	return list
}

// FetchOne fetches one book. An error of the whole call is returned as the Answer's error.
func FetchOne(t *testing.T, source bookapi.Source, isbn book.ISBN) (answer bookapi.Answer, found bool) {
	t.Helper()
	answers, err := source.Fetch(t.Context(), []book.ISBN{isbn})
	if err != nil {
		return bookapi.Answer{Err: err}, true
	}
	answer, found = answers[isbn]
	return answer, found
}

// WantError fails the test unless err's text contains cause.
func WantError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got the error %v; want one with %q", err, cause)
	}
}

// Euros returns an amount in cents.
func Euros(minor int64) book.Money { return book.Money{Minor: minor, Currency: "EUR"} }

// With copies changes into base, and returns base.
func With(base, changes Object) Object {
	maps.Copy(base, changes)
	return base
}
