package woocommerce

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

const pageSize = 100

var (
	errTooManyPages    = lang.Error("woocommerce.too_many_pages", "Limit", provider.MaxPages)
	errPlainPermalinks = lang.Error("woocommerce.plain_permalinks")
	errNotAList        = lang.Error("woocommerce.not_a_list")
)

// getFunc makes a GET request to the REST API or the Store API.
type getFunc func(ctx context.Context, route string, query url.Values) (gjson.Result, http.Header, error)

// get calls the REST API, with the shop's key.
func (s *source) get(ctx context.Context, route string, query url.Values) (gjson.Result, http.Header, error) {
	r := provider.Request{Method: http.MethodGet}
	if strings.HasPrefix(route, "products") {
		query.Set("_fields", productFields)
	}
	if s.settings.KeyInQuery {
		query.Set("consumer_key", s.settings.Key)
		query.Set("consumer_secret", s.settings.Secret)
	} else {
		r.Header = http.Header{"Authorization": {"Basic " + setting.BasicAuth(s.settings.Key, s.settings.Secret)}}
	}
	r.URL = s.settings.URL + "/wp-json/wc/v3/" + route + "?" + query.Encode()
	document, header, err := call(ctx, s.client, r)
	switch statusErr := provider.AsStatusError(err); {
	case statusErr.IsFirewall:
	case errors.Is(err, parse.ErrWebPage):
		err = errPlainPermalinks
	case statusErr.Status == http.StatusUnauthorized && !s.settings.KeyInQuery:
		err = statusErr.WithMessage(lang.M("woocommerce.bad_key", "Status", statusErr.Summary))
	case statusErr.Body.Get("code").Str == "rest_no_route":
		err = statusErr.WithMessage(lang.M("woocommerce.api_disabled", "Status", statusErr.Summary))
	case statusErr.Status == http.StatusNotFound:
		err = statusErr.WithMessage(lang.M("woocommerce.wrong_path", "Status", statusErr.Summary))
	}
	return document, header, err
}

// call is Client.DoJSON, but treats a WordPress error inside a 200 as having the status given in its body. PHP cannot set
// the HTTP status once it has printed a warning.
func call(ctx context.Context, c *provider.Client, r provider.Request) (gjson.Result, http.Header, error) {
	document, header, err := c.DoJSON(ctx, r)
	if status := int(document.Get("data.status").Int()); err == nil && isWordPressError(document) && status >= http.StatusBadRequest {
		return gjson.Result{}, nil, c.ErrorFor(provider.Response{Status: status, Header: header, Body: []byte(document.Raw)})
	}
	return document, header, err
}

func isWordPressError(document gjson.Result) bool {
	return document.Get("code").Exists() && !document.Get("id").Exists()
}

// isUnavailable reports whether err means that the shop lacks a route or forbids it, so that a retry would not help.
func isUnavailable(err error) bool {
	status := provider.AsStatusError(err).Status
	return status >= 400 && status < 500 && status != http.StatusRequestTimeout || status == http.StatusNotImplemented ||
		errors.Is(err, errPlainPermalinks) || errors.Is(err, parse.ErrWebPage) || errors.Is(err, errNotAList)
}

// eachPage passes each page of a list to read, until that returns false.
func eachPage(ctx context.Context, get getFunc, route string, query url.Values, read func([]gjson.Result) bool) error {
	query.Set("per_page", strconv.Itoa(pageSize))
	for page := 1; page <= provider.MaxPages; page++ {
		query.Set("page", strconv.Itoa(page))
		document, header, err := get(ctx, route, query)
		if err != nil {
			return err
		} else if !document.IsArray() {
			return parse.WithKeys(errNotAList, document)
		}
		items := document.Array()
		if more := hasMore(header, page, len(items)); !read(items) || !more {
			return nil
		}
	}
	return errTooManyPages
}

// hasMore reports whether a page with that many items is followed by another.
func hasMore(header http.Header, page, items int) bool {
	if pages, err := strconv.Atoi(header.Get("X-WP-TotalPages")); err == nil {
		return page < pages
	}
	return items >= pageSize // a guess, for when a PHP warning has kept the header from being sent
}

// listAll reads the whole of a list.
func listAll(ctx context.Context, get getFunc, route string, query url.Values) (all []gjson.Result, err error) {
	err = eachPage(ctx, get, route, query, func(page []gjson.Result) bool {
		all = append(all, page...)
		return true
	})
	return all, err
}

// listByID reads products by id. Those that the shop does not have are left out.
func listByID(ctx context.Context, get getFunc, route string, query url.Values, ids []string) ([]gjson.Result, error) {
	var found []gjson.Result
	for chunk := range slices.Chunk(ids, pageSize) {
		query.Set("include", strings.Join(chunk, ","))
		err := eachPage(ctx, get, route, query, func(page []gjson.Result) bool {
			found = append(found, slices.DeleteFunc(page, func(product gjson.Result) bool { return !slices.Contains(chunk, idOf(product)) })...)
			return false
		})
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}
