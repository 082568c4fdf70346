package bookapi

import (
	"context"
	"maps"
	"net/http"
	"strings"

	"shelftalker/app/book"
)

// maxSplitCalls is enough to single out one ISBN in the largest batch, or two in a usual one.
const maxSplitCalls = 18

// refusesISBN reports a status by which an API objects to what it was asked about, not to being asked.
func refusesISBN(err error) bool {
	return !refusalIn(err).isFirewall &&
		hasStatus(err, http.StatusBadRequest, http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity, http.StatusUnavailableForLegalReasons)
}

// fetchBatch halves a batch that is refused, since some APIs refuse a whole batch for one ISBN.
func (j *jsonAPI) fetchBatch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	answers, refusal := j.fetchList(ctx, isbns)
	if !refusesISBN(refusal) {
		return answers, refusal
	}
	answers = Answers{}
	calls, answered := 0, false
	var split func(refused []book.ISBN, err error)
	split = func(refused []book.ISBN, err error) {
		if len(refused) == 1 || calls >= maxSplitCalls || !refusesISBN(err) {
			answers.doubting(refused, err)
			return
		}
		calls += 2
		for _, half := range [][]book.ISBN{refused[:len(refused)/2], refused[len(refused)/2:]} {
			if got, err := j.fetchList(ctx, half); err != nil {
				split(half, err)
			} else {
				maps.Copy(answers, got)
				answered = true
			}
		}
	}
	if split(isbns, refusal); !answered && len(isbns) > 1 {
		return nil, refusal
	}
	return answers, nil
}

func (j *jsonAPI) fetchList(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	document, items, err := j.list(ctx, strings.ReplaceAll(j.settings.BatchURL, "{isbns}", join(isbns, "", ",")))
	if err != nil {
		return nil, err
	}
	return j.answers(ctx, document, items, isbns, nil)
}
