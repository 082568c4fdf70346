package bookapi

import (
	"context"
	"errors"
	"net/http"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/ratelimit"
	"shelftalker/lang"
)

// This file converts the types of package provider to this package's. They are not aliases, so that the internal ones may change
// while these stay as they were released.

// adapt returns a provider's source as a Source, which is also a Searcher if the provider can search.
func adapt(p provider.Provider, limiter *ratelimit.Limiter) Source {
	if p.Search == nil {
		return sourceAdapter{p.Source, limiter}
	}
	return searchAdapter{sourceAdapter{p.Source, limiter}, p.Search}
}

type sourceAdapter struct {
	provider.Source
	limiter *ratelimit.Limiter
}

// Limiter implements ratelimit.Limited.
func (a sourceAdapter) Limiter() *ratelimit.Limiter { return a.limiter }

func (a sourceAdapter) unwrap() provider.Source { return a.Source }

func (a sourceAdapter) Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	fetched, err := a.Source.Fetch(ctx, isbns)
	if err != nil {
		return nil, adaptError(err)
	}
	return adaptAnswers(fetched), nil
}

func adaptAnswers(fetched provider.Answers) Answers {
	answers := make(Answers, len(fetched))
	for isbn, answer := range fetched {
		answer.Err = adaptError(answer.Err)
		answers[isbn] = Answer(answer)
	}
	return answers
}

type searchAdapter struct {
	sourceAdapter
	searcher provider.Searcher
}

func (a searchAdapter) Search(ctx context.Context, query string) ([]book.Book, error) {
	books, err := a.searcher.Search(ctx, query)
	return books, adaptError(err)
}

// adaptError returns a *BusyError with err's whole message if err is or wraps a *provider.BusyError, and otherwise err.
func adaptError(err error) error {
	busy, ok := errors.AsType[*provider.BusyError](err)
	if !ok {
		return err
	}
	message, _ := errors.AsType[lang.Translatable](err) // always found, since busy is one
	return &BusyError{RetryAfter: busy.RetryAfter, Cause: err.Error(), message: message}
}

func adaptNoticeReader(read provider.NoticeReader) NoticeReader {
	if read == nil {
		return nil
	}
	return func(header http.Header, body []byte, now time.Time) (Notice, error) {
		notice, err := read(header, body, now)
		return Notice(notice), err
	}
}
