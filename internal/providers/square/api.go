package square

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

const (
	searchRoute    = "/v2/catalog/search"
	retrieveRoute  = "/v2/catalog/batch-retrieve"
	countsRoute    = "/v2/inventory/counts/batch-retrieve"
	locationsRoute = "/v2/locations"

	// maxLimit is the most objects in a page, and the most ids in a request.
	maxLimit = 1000
)

type object = map[string]any

func (s *source) post(ctx context.Context, route string, request object) (gjson.Result, http.Header, error) {
	body, err := json.Marshal(request)
	if err != nil {
		return gjson.Result{}, nil, err
	}
	return s.call(ctx, route, provider.Request{Method: http.MethodPost, Header: http.Header{"Content-Type": {"application/json"}}, Body: body})
}

// call returns a reply that is an object without errors. Square leaves out a list that is empty, so {} is a valid one.
func (s *source) call(ctx context.Context, route string, r provider.Request) (gjson.Result, http.Header, error) {
	r.URL = s.settings.URL + route
	document, header, err := s.client.DoJSON(ctx, r)
	statusErr := provider.AsStatusError(err)
	switch {
	case statusErr.Body.Get("errors.0.code").Exists():
		err = statusErr.WithMessage(explain(route, statusErr.Body.Get("errors.0")))
	case err != nil:
	case document.Get("errors.0").Exists():
		err = explain(route, document.Get("errors.0"))
	case !document.IsObject():
		err = parse.WithKeys(lang.Error("square.not_an_object"), document)
	default:
		err = parse.ReportedError(document)
	}
	return document, header, err
}

// explain says what one of Square's errors means for the shop.
func explain(route string, failure gjson.Result) *lang.Message {
	code := failure.Get("code").Str
	detail := provider.NoticeExcerpt(strings.TrimSuffix(code+": "+failure.Get("detail").Str, ": "))
	switch code {
	case "UNAUTHORIZED", "V1_ACCESS_TOKEN":
		return lang.M("square.bad_token", "Detail", detail)
	case "ACCESS_TOKEN_EXPIRED":
		return lang.M("square.expired_token", "Detail", detail)
	case "ACCESS_TOKEN_REVOKED":
		return lang.M("square.revoked_token", "Detail", detail)
	case "CLIENT_DISABLED", "APPLICATION_DISABLED":
		return lang.M("square.disabled", "Detail", detail)
	case "INSUFFICIENT_SCOPES":
		scopes := map[string]string{countsRoute: "INVENTORY_READ", locationsRoute: "MERCHANT_PROFILE_READ"}
		return lang.M("square.missing_scope", "Scope", cmp.Or(scopes[route], "ITEMS_READ"), "Detail", detail)
	case "INVALID_CURSOR":
		return lang.M("square.failed", "Detail", detail, "Cause", provider.ErrBadCursor)
	}
	return lang.M("square.failed", "Detail", detail)
}

// eachPage passes each page of a short list to read.
func (s *source) eachPage(ctx context.Context, route string, request object, read func(gjson.Result)) error {
	for range maxPages {
		document, _, err := s.post(ctx, route, request)
		if err != nil {
			return err
		}
		read(document)
		cursor := document.Get("cursor").Str
		if cursor == "" {
			return nil
		}
		if cursor == request["cursor"] {
			return lang.Error("page_error.loop")
		}
		request["cursor"] = cursor
	}
	return lang.Error("square.too_many_pages", "Limit", maxPages)
}

// maxPages is generous, because Square may send fewer objects on a page than it is asked for.
const maxPages = 100

// fetchCounts returns the variations' counts at the location, by id. A variation that has never been counted has none.
func (s *source) fetchCounts(ctx context.Context, at location, ids []string) (map[string]gjson.Result, error) {
	counts := map[string]gjson.Result{}
	for chunk := range slices.Chunk(ids, maxLimit) {
		request := at.countsRequest()
		request["catalog_object_ids"] = chunk
		if err := s.eachPage(ctx, countsRoute, request, func(document gjson.Result) { at.readCounts(document, counts) }); err != nil {
			return nil, err
		}
	}
	return counts, nil
}
