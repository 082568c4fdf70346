package bookapi

import (
	"cmp"
	"encoding/json"
	"errors"
	"html"
	"net/url"
	"slices"
	"strings"
	"sync"

	"shelftalker/app/book"
)

const (
	minSecret = 3 // hiding anything shorter would garble every message, and so give it away
	maxError  = 600
)

// secrets takes keys out of text, because suppliers echo them in their error replies.
type secrets struct {
	mu    sync.RWMutex
	forms []string // longest first, so that a secret which holds another goes whole
}

func newSecrets(values []string) *secrets {
	s := &secrets{}
	for _, value := range values {
		s.add(value)
	}
	return s
}

// add learns a secret in each spelling that a reply might give it.
func (s *secrets) add(value string) {
	if len(value) < minSecret {
		return
	}
	encoded, _ := json.Marshal(value) // a string always encodes
	inJSON := string(encoded[1 : len(encoded)-1])
	s.mu.Lock()
	defer s.mu.Unlock()
	s.forms = append(s.forms, value, url.QueryEscape(value), url.PathEscape(value), html.EscapeString(value),
		inJSON, strings.ReplaceAll(inJSON, "/", `\/`), strings.ReplaceAll(value, "/", `\/`))
	slices.SortFunc(s.forms, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	s.forms = slices.Compact(s.forms)
}

func (s *secrets) hide(text string) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, form := range s.forms {
		text = strings.ReplaceAll(text, form, "[secret]")
	}
	return text
}

// inQueryOf reports whether a link carries one of our keys. A short secret is passed over: it may match by chance.
func (s *secrets) inQueryOf(link string) bool {
	_, query, _ := strings.Cut(link, "?")
	s.mu.RLock()
	defer s.mu.RUnlock()
	return slices.ContainsFunc(s.forms, func(form string) bool { return len(form) >= 8 && strings.Contains(query, form) })
}

// excerpt makes a supplier's text fit for one line of a log or a terminal.
// It hides before it cuts, or half a secret would survive.
func (s *secrets) excerpt(text string, limit int) string {
	return book.Clip(oneLine(s.hide(text)), limit)
}

// hideIn returns err itself when it is fit to show, and otherwise an error with no way back to it.
func (s *secrets) hideIn(err error) error {
	if err == nil {
		return nil
	}
	text := s.excerpt(err.Error(), maxError)
	if text == err.Error() {
		return err
	}
	if busy, ok := errors.AsType[*BusyError](err); ok {
		return &BusyError{RetryAfter: busy.RetryAfter, Cause: text}
	}
	return errors.New(text)
}
