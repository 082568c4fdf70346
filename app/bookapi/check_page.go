package bookapi

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"shelftalker/internal/providers/provider"
)

// CheckPage is Check for the first page of the feed of changes after since or, if that is zero, of the list of every book.
func (s Sources) CheckPage(ctx context.Context, since time.Time, out io.Writer) error {
	read, role := s.List, "the list of every book"
	if !since.IsZero() {
		read, role = s.Changes, "the feed of changes"
	}
	if read == nil {
		return nil
	}
	r := report{out, provider.NewSecrets(s.secrets)}
	fmt.Fprintf(out, "\n%s (%s, first page)\n", s.Offers.Name(), role)
	page, err := read(provider.WithTracer(ctx, provider.Tracer{OnExchange: r.writeExchange, OnNote: func(string) {}}), since, "")
	if err != nil {
		r.line("FAILED", err.Error())
		return fmt.Errorf("%s failed: %w", role, err)
	}
	r.line("understood", fmt.Sprintf("entries: %d, books: %d, another page: %t", page.Records, len(page.Answers), page.Next != ""))
	for _, isbn := range slices.Sorted(maps.Keys(page.Answers)) {
		if err := page.Answers[isbn].Err; err != nil {
			r.line("note", fmt.Sprintf("%s could not be read: %v", isbn, err))
			break
		}
	}
	if !since.IsZero() && page.Clock.IsZero() && page.Newest.IsZero() {
		r.line("note", "the reply has no Date header and no dated change, so the source's clock must agree with this server's")
	}
	return nil
}
