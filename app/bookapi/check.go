package bookapi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/providers/jsonapi"
	"shelftalker/internal/providers/provider"
)

// Check looks up one book in every source, and writes each request, its reply and the values read from it. It returns an
// error if any source failed. A source that does not have the book has not failed.
func (s Sources) Check(ctx context.Context, isbn book.ISBN, out io.Writer) error {
	probes := s.probes()
	if len(probes) == 0 {
		return errors.New("there is no source to check: set offers or details in supplier.yaml")
	}
	r := report{out, provider.NewSecrets(s.secrets)}
	var failures []string
	for i, p := range probes {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintf(out, "%s (%s)\n", p.source.Name(), p.role)
		if err := p.run(ctx, isbn, r); err != nil {
			r.line("FAILED", err.Error())
			failures = append(failures, fmt.Sprintf("%s failed: %v", p.source.Name(), err))
		}
	}
	if len(failures) > 0 {
		return errors.New(strings.Join(failures, "; "))
	}
	return nil
}

// probe is one look-up that Check makes.
type probe struct {
	source Source
	role   string
	offers bool
}

func (s Sources) probes() []probe {
	var probes []probe
	if s.Offers != nil {
		probes = append(probes, probe{s.Offers, "price and stock", true})
	}
	// A single book is fetched from url, so batch_url needs its own probe or a mistake in it would go unnoticed.
	if api, ok := asJSONSource(s.Offers); ok {
		if batch, ok := api.BatchOnly(); ok {
			probes = append(probes, probe{sourceAdapter{Source: batch}, "the same through batch_url", true})
		}
	}
	for _, source := range s.Details {
		probes = append(probes, probe{source, "details", false})
	}
	return probes
}

// asJSONSource returns the JSON provider behind source, if that is what it is.
func asJSONSource(source Source) (*jsonapi.Source, bool) {
	adapter, ok := source.(interface{ unwrap() provider.Source })
	if !ok {
		return nil, false
	}
	api, ok := adapter.unwrap().(*jsonapi.Source)
	return api, ok
}

func (p probe) run(ctx context.Context, isbn book.ISBN, r report) error {
	status, noted := 0, map[string]bool{}
	answers, err := p.source.Fetch(provider.WithTracer(ctx, provider.Tracer{
		OnExchange: func(seen provider.Exchange) {
			status = seen.Status
			r.writeExchange(seen)
		},
		OnNote: func(text string) {
			if !noted[text] {
				noted[text] = true
				r.line("note", r.secrets.Excerpt(text, provider.MaxErrorLength))
			}
		},
	}), []book.ISBN{isbn})
	answer, found := answers[isbn]
	switch {
	case err != nil:
		return err
	case answer.Err != nil:
		return answer.Err
	case !found && status == http.StatusNotFound:
		r.line("understood", "it does not have this book; if it should, json.url has the wrong path")
		return nil
	case !found:
		r.line("understood", "it does not have this book")
		return nil
	}
	_, isJSON := asJSONSource(p.source)
	r.details(answer.Book.Details, isJSON)
	if p.offers {
		r.offer(answer.Book.Offer, isJSON)
		r.variants(answer.Variants)
	}
	if isJSON && !answer.Book.Price.Known() && answer.Book.Stock == book.Unknown {
		return errors.New("neither a price nor stock was found: set json.fields.price and json.fields.stock to where the reply has them")
	}
	return nil
}
