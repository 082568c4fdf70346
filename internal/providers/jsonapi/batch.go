package jsonapi

import (
	"context"
	"maps"
	"net/http"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
)

// maxSplitCalls limits the extra requests for one rejected batch. It is enough to isolate one ISBN in the largest batch, or
// two in a typical one.
const maxSplitCalls = 18

// rejectsISBN reports whether err has a status that can mean a bad ISBN, as opposed to a bad key, address or server.
func rejectsISBN(err error) bool {
	return !provider.AsStatusError(err).IsFirewall &&
		provider.HasStatus(err, http.StatusBadRequest, http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity, http.StatusUnavailableForLegalReasons)
}

// fetchBatch fetches several books. Some APIs reject a whole batch because of one ISBN, so it splits a rejected batch in
// half repeatedly to find that ISBN.
func (s *Source) fetchBatch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	answers, batchErr := s.fetchList(ctx, isbns)
	if !rejectsISBN(batchErr) {
		return answers, batchErr
	}
	answers = provider.Answers{}
	calls, answered := 0, false
	var split func(rejected []book.ISBN, err error)
	split = func(rejected []book.ISBN, err error) {
		if len(rejected) == 1 || calls >= maxSplitCalls || !rejectsISBN(err) {
			answers.FailMissing(rejected, err)
			return
		}
		calls += 2
		for _, half := range [][]book.ISBN{rejected[:len(rejected)/2], rejected[len(rejected)/2:]} {
			if got, err := s.fetchList(ctx, half); err != nil {
				split(half, err)
			} else {
				maps.Copy(answers, got)
				answered = true
			}
		}
	}
	split(isbns, batchErr)
	if !answered && len(isbns) > 1 {
		return nil, batchErr
	}
	return answers, nil
}

func (s *Source) fetchList(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	document, items, err := s.list(ctx, strings.ReplaceAll(s.settings.BatchURL, "{isbns}", provider.Join(isbns, "", ",")))
	if err != nil {
		return nil, err
	}
	return s.readAnswers(ctx, document, items, isbns, nil)
}

// BatchOnly returns a copy of s that uses batch_url even for one book. It reports false unless both url and batch_url are set.
func (s *Source) BatchOnly() (*Source, bool) {
	batch := *s
	batch.settings.URL = ""
	return &batch, s.settings.URL != "" && s.settings.BatchURL != ""
}
