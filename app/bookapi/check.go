package bookapi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
)

// Check asks every source about one book, and writes what each answered and what was understood.
// It fails if any source did; a source that does not have the book has not failed.
func (s Sources) Check(ctx context.Context, isbn book.ISBN, out io.Writer) error {
	probes := s.probes()
	if len(probes) == 0 {
		return errors.New("there is no source to check: set offers or details in supplier.yaml")
	}
	r := report{out, newSecrets(s.secrets)}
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
	// One book goes to url, so a mistake in batch_url would otherwise show only under traffic.
	if api, ok := s.Offers.(*jsonAPI); ok && api.settings.URL != "" && api.settings.BatchURL != "" {
		batch := *api
		batch.settings.URL = ""
		probes = append(probes, probe{&batch, "the same through batch_url", true})
	}
	for _, source := range s.Details {
		probes = append(probes, probe{source, "details", false})
	}
	return probes
}

func (p probe) run(ctx context.Context, isbn book.ISBN, r report) error {
	status, noted := 0, map[string]bool{}
	answers, err := p.source.Fetch(observing(ctx, observer{
		exchange: func(seen exchange) {
			status = seen.status
			r.exchange(seen)
		},
		note: func(text string) {
			if !noted[text] {
				noted[text] = true
				r.line("note", r.secrets.excerpt(text, maxError))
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
	_, mapped := p.source.(*jsonAPI)
	r.details(answer.Book.Details, mapped)
	if p.offers {
		r.offer(answer.Book.Offer, mapped)
	}
	if mapped && !answer.Book.Price.Known() && answer.Book.Stock == book.Unknown {
		return errors.New("neither a price nor stock was found: set json.fields.price and json.fields.stock to where the reply has them")
	}
	return nil
}

// report writes labelled lines.
type report struct {
	out     io.Writer
	secrets *secrets
}

func (r report) line(label, text string) { fmt.Fprintf(r.out, "  %-12s %s\n", label, text) }

func (r report) exchange(seen exchange) {
	r.line("asked", seen.request)
	status := "nothing"
	if seen.status != 0 {
		status = fmt.Sprintf("%d %s", seen.status, http.StatusText(seen.status))
	}
	r.line("answered", fmt.Sprintf("%s in %s", status, seen.took.Round(time.Millisecond)))
	if seen.excerpt != "" {
		r.line("reply", seen.excerpt)
	}
}

// field labels a value by its key in json.fields, and points there if it is missing and the source is mapped by them.
func (r report) field(key, value string, mapped bool) {
	switch {
	case value != "":
		r.line(key, r.secrets.excerpt(value, 200))
	case mapped:
		r.line(key, "(none at json.fields."+key+")")
	default:
		r.line(key, "(none)")
	}
}

func (r report) details(d book.Details, mapped bool) {
	year := ""
	if d.Year != 0 {
		year = fmt.Sprint(d.Year)
	}
	r.field("title", d.Title, mapped)
	r.field("authors", strings.Join(d.Authors, "; "), mapped)
	r.field("description", d.Description, mapped)
	r.field("publisher", d.Publisher, mapped)
	r.field("year", year, mapped)
	r.field("cover_url", d.CoverURL, mapped)
}

func (r report) offer(o book.Offer, mapped bool) {
	price, stock := "", strings.ReplaceAll(string(o.Stock), "_", " ")
	if amount, err := currency.NewAmountFromInt64(o.Price.Minor, o.Price.Currency); err == nil && o.Price.Known() {
		price = amount.String()
	}
	if o.Count > 0 {
		stock += fmt.Sprintf(" (%d)", o.Count)
	}
	r.field("url", o.URL, mapped)
	r.field("price", price, mapped)
	r.field("stock", stock, mapped)
}
