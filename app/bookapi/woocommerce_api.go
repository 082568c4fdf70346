package bookapi

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

const wooPageSize = 100

var (
	errTooManyPages  = fmt.Errorf("the list runs to more than %d pages", maxPages)
	errWooPermalinks = errors.New("the reply is a web page, not JSON: WordPress's permalinks are probably set to Plain; choose any other under Settings > Permalinks")
	errWooNoList     = errors.New("the reply is not a list")
)

// wooGetter makes a request to one of WooCommerce's two APIs.
type wooGetter func(ctx context.Context, route string, query url.Values) (gjson.Result, http.Header, error)

// get calls the REST API, with the shop's key.
func (w *wooCommerce) get(ctx context.Context, route string, query url.Values) (gjson.Result, http.Header, error) {
	r := request{method: http.MethodGet}
	if strings.HasPrefix(route, "products") {
		query.Set("_fields", wooFields)
	}
	if w.settings.KeyInQuery {
		query.Set("consumer_key", w.settings.Key)
		query.Set("consumer_secret", w.settings.Secret)
	} else {
		r.header = http.Header{"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte(w.settings.Key+":"+w.settings.Secret))}}
	}
	r.url = w.settings.URL + "/wp-json/wc/v3/" + route + "?" + query.Encode()
	document, header, err := wooCall(ctx, w.client, r)
	switch refusal := refusalIn(err); {
	case refusal.isFirewall:
	case errors.Is(err, errWebPage):
		err = errWooPermalinks
	case refusal.status == http.StatusUnauthorized && !w.settings.KeyInQuery:
		err = refusal.because("it answered %s: the key is wrong, missing or not allowed to read this; if the key is right, the web host may be dropping it: set woocommerce.key_in_query")
	case refusal.body.Get("code").Str == "rest_no_route":
		err = refusal.because("it answered %s: WordPress is there, but WooCommerce or this part of its REST API is switched off")
	case refusal.status == http.StatusNotFound:
		err = refusal.because("it answered %s: WordPress's permalinks are set to Plain, or the address in supplier.yaml has the wrong path")
	}
	return document, header, err
}

// wooCall treats an error inside a 200 as its own status says. PHP cannot set a status once it has printed a warning.
func wooCall(ctx context.Context, c *client, r request) (gjson.Result, http.Header, error) {
	document, header, err := c.call(ctx, r)
	if status := int(document.Get("data.status").Int()); err == nil && isWordPressError(document) && status >= http.StatusBadRequest {
		return gjson.Result{}, nil, c.refusal(reply{status: status, header: header, body: []byte(document.Raw)})
	}
	return document, header, err
}

func isWordPressError(document gjson.Result) bool {
	return document.Get("code").Exists() && !document.Get("id").Exists()
}

// wooUnavailable reports that the shop lacks a route or will not let us read it, so asking again soon is no use.
func wooUnavailable(err error) bool {
	status := refusalIn(err).status
	return status >= 400 && status < 500 && status != http.StatusRequestTimeout || status == http.StatusNotImplemented ||
		errors.Is(err, errWooPermalinks) || errors.Is(err, errWebPage) || errors.Is(err, errWooNoList)
}

// wooPages passes each page of a list to read, until that returns false.
func wooPages(ctx context.Context, get wooGetter, route string, query url.Values, read func([]gjson.Result) bool) error {
	query.Set("per_page", strconv.Itoa(wooPageSize))
	for page := 1; page <= maxPages; page++ {
		query.Set("page", strconv.Itoa(page))
		document, header, err := get(ctx, route, query)
		if err != nil {
			return err
		} else if !document.IsArray() {
			return fmt.Errorf("%w; %s", errWooNoList, keysOf(document))
		}
		items := document.Array()
		more := len(items) >= wooPageSize // stray output costs a reply its headers
		if pages, err := strconv.Atoi(header.Get("X-WP-TotalPages")); err == nil {
			more = page < pages
		}
		if !read(items) || !more {
			return nil
		}
	}
	return errTooManyPages
}

// wooList reads the whole of a list.
func wooList(ctx context.Context, get wooGetter, route string, query url.Values) (all []gjson.Result, err error) {
	err = wooPages(ctx, get, route, query, func(page []gjson.Result) bool {
		all = append(all, page...)
		return true
	})
	return all, err
}

// wooByID reads those of some products that the shop has.
func wooByID(ctx context.Context, get wooGetter, route string, query url.Values, ids []string) ([]gjson.Result, error) {
	var found []gjson.Result
	for some := range slices.Chunk(ids, wooPageSize) {
		query.Set("include", strings.Join(some, ","))
		err := wooPages(ctx, get, route, query, func(page []gjson.Result) bool {
			found = append(found, slices.DeleteFunc(page, func(product gjson.Result) bool { return !slices.Contains(some, wooID(product)) })...)
			return false
		})
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}
