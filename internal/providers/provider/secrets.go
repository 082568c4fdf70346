package provider

import (
	"cmp"
	"encoding/json"
	"html"
	"net/url"
	"slices"
	"strings"
	"sync"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
)

const minSecretLength = 3 // in bytes; hiding a shorter one would garble ordinary words, which would also reveal it

// MaxErrorLength is the most characters in the English text of an error, and in each blank of its translation.
const MaxErrorLength = 600

// Secrets hides keys in text, because suppliers repeat them in their error replies. It is safe for concurrent use.
type Secrets struct {
	mu    sync.RWMutex
	forms []string // longest first, so that a secret that contains another is hidden whole
}

// NewSecrets returns a Secrets that hides values.
func NewSecrets(values []string) *Secrets {
	s := &Secrets{}
	for _, value := range values {
		s.Add(value)
	}
	return s
}

// Add registers a secret, in each encoding in which a reply might repeat it.
func (s *Secrets) Add(value string) {
	if len(value) < minSecretLength {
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

func (s *Secrets) hide(text string) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, form := range s.forms {
		text = strings.ReplaceAll(text, form, "[secret]")
	}
	return text
}

// InQueryOf reports whether a link's query contains a secret. Those under 8 bytes are ignored, since they may match by
// chance.
func (s *Secrets) InQueryOf(link string) bool {
	_, query, _ := strings.Cut(link, "?")
	s.mu.RLock()
	defer s.mu.RUnlock()
	return slices.ContainsFunc(s.forms, func(form string) bool { return len(form) >= 8 && strings.Contains(query, form) })
}

// Excerpt returns a supplier's text as one line of at most limit characters, with secrets hidden. It hides them before it
// shortens the text, or the start of a secret could remain.
func (s *Secrets) Excerpt(text string, limit int) string {
	return book.Clip(parse.OneLine(s.hide(text)), limit)
}
