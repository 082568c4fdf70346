package provider

import (
	"context"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/providers/parse"
	"shelftalker/lang"
)

const maxQueryLength = 200 // characters

// MaxResults is the most books that a search returns.
const MaxResults = 20

// Fetch runs a provider's lookUp with the steps that every Source.Fetch needs: it checks the size of the batch, and hides
// secrets in the errors.
func (c *Client) Fetch(ctx context.Context, isbns []book.ISBN, batchSize int, lookUp func(context.Context, []book.ISBN) (Answers, error)) (Answers, error) {
	switch {
	case len(isbns) == 0:
		return Answers{}, nil
	case len(isbns) > batchSize:
		return nil, lang.Error("request_error.batch_too_large", "Number", len(isbns), "Limit", batchSize)
	}
	answers, err := lookUp(ctx, isbns)
	if err != nil {
		return nil, c.Secrets.redact(err)
	}
	// If the source became busy part-way, the whole call fails only if that affected every book.
	if !slices.ContainsFunc(isbns, func(isbn book.ISBN) bool { return !IsBusy(answers[isbn].Err) }) {
		return nil, c.Secrets.redact(answers[isbns[0]].Err)
	}
	for isbn, answer := range answers {
		if answer.Err != nil {
			answers[isbn] = Answer{Err: c.Secrets.redact(answer.Err)}
		}
	}
	return answers, nil
}

// Search runs a provider's find with the steps that every Searcher needs: it cleans and shortens the query, hides secrets in
// the error, and returns at most MaxResults books, each once.
func (c *Client) Search(ctx context.Context, query string, find func(context.Context, string) ([]book.Book, error)) ([]book.Book, error) {
	query = words.Head(parse.OneLine(query), maxQueryLength)
	if query == "" {
		return nil, nil
	}
	found, err := find(ctx, query)
	if err != nil {
		return nil, c.Secrets.redact(err)
	}
	var books []book.Book
	for _, b := range found {
		if len(books) < MaxResults && !slices.ContainsFunc(books, func(kept book.Book) bool { return kept.ISBN == b.ISBN }) {
			books = append(books, b)
		}
	}
	return books, nil
}
