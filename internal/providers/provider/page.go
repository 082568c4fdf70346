package provider

import (
	"context"
	"errors"
	"net/http"
	"time"
)

// Pager reads one page of a list: the first if cursor is "". since is zero for the list of every book. Make one with Client.Pager.
type Pager func(ctx context.Context, since time.Time, cursor string) (Page, error)

// Page mirrors bookapi.Page.
type Page struct {
	Answers        Answers
	GoneRefs       []string
	Next           string
	Records, Total int
	Clock, Newest  time.Time
}

// NewPage returns an empty page, with the source's clock from the headers of its reply.
func NewPage(header http.Header) Page {
	clock, _ := http.ParseTime(header.Get("Date")) // zero if there is none
	return Page{Answers: Answers{}, Clock: clock}
}

// Count counts one record of the reply. changedAt is the time of its last change in RFC 3339, or "" if it has none.
func (p *Page) Count(changedAt string) {
	p.Records++
	if at, err := time.Parse(time.RFC3339, changedAt); err == nil && at.After(p.Newest) {
		p.Newest = at
	}
}

// ErrBadCursor is wrapped by a provider's error for a cursor that the service refuses, if the status does not show that.
var ErrBadCursor = errors.New("the cursor was refused")

// Pager adds to read the steps that every Pager needs: it hides secrets in the errors, and fails a page during which the
// source became busy, so that the page is read again.
func (c *Client) Pager(read Pager) Pager {
	return func(ctx context.Context, since time.Time, cursor string) (Page, error) {
		page, err := read(ctx, since, cursor)
		for isbn, answer := range page.Answers {
			if err == nil && IsBusy(answer.Err) {
				err = answer.Err
			} else if answer.Err != nil {
				page.Answers[isbn] = Answer{Err: c.Secrets.redact(answer.Err)}
			}
		}
		if err != nil {
			return Page{}, c.Secrets.redact(err)
		}
		return page, nil
	}
}
