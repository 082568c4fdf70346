package shopify

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// query runs a GraphQL query. If Shopify rejects a token from fetchToken before it expires, query gets a new one and retries
// once.
func (s *source) query(ctx context.Context, version, query string, variables map[string]string) (gjson.Result, error) {
	document, _, err := s.queryWithHeader(ctx, version, query, variables)
	return document, err
}

func (s *source) queryWithHeader(ctx context.Context, version, query string, variables map[string]string) (gjson.Result, http.Header, error) {
	body, err := json.Marshal(map[string]any{"query": query, "variables": variables})
	if err != nil {
		return gjson.Result{}, nil, err
	}
	if s.settings.Token != "" {
		return s.post(ctx, version, s.settings.Token, body)
	}
	for rejected := ""; ; {
		token, err := s.token.Get(ctx, rejected)
		if err != nil {
			return gjson.Result{}, nil, err
		}
		document, header, err := s.post(ctx, version, token, body)
		if rejected != "" || !provider.HasStatus(err, http.StatusUnauthorized) {
			return document, header, err
		}
		rejected = token
	}
}

func (s *source) post(ctx context.Context, version, token string, body []byte) (gjson.Result, http.Header, error) {
	document, header, err := s.client.DoJSON(ctx, provider.Request{
		Method: http.MethodPost,
		URL:    s.settings.URL + "/admin/api/" + version + "/graphql.json",
		Header: http.Header{"Content-Type": {"application/json"}, "X-Shopify-Access-Token": {token}},
		Body:   body,
	})
	switch statusErr := provider.AsStatusError(err); {
	case statusErr.Status == http.StatusPaymentRequired:
		return document, header, statusErr.WithMessage(lang.M("shopify.frozen", "Status", statusErr.Summary))
	case statusErr.Status == http.StatusLocked:
		return document, header, statusErr.WithMessage(lang.M("shopify.locked", "Status", statusErr.Summary))
	case err != nil:
		return document, header, err
	}
	return document, header, queryError(document)
}

// queryError returns the failure that a 200 reports, or nil. Data that comes with errors is incomplete, so it is used only
// if every error is about a single variant.
func queryError(document gjson.Result) error {
	has := func(code string) bool { return document.Get(`errors.#(extensions.code=="` + code + `")`).Exists() }
	switch {
	case has("THROTTLED"):
		busy := provider.NewBusyError(0, lang.M("shopify.throttled"))
		cost := document.Get("extensions.cost")
		if perSecond := cost.Get("throttleStatus.restoreRate").Float(); perSecond > 0 {
			shortfall := cost.Get("requestedQueryCost").Float() - cost.Get("throttleStatus.currentlyAvailable").Float()
			busy.RetryAfter = provider.WaitDuration(shortfall / perSecond)
		}
		return busy
	case has("ACCESS_DENIED"):
		return lang.Error("shopify.missing_scopes", "Detail", parse.ErrorMessage(document))
	case strings.Contains(strings.ToLower(parse.ErrorMessage(document)), "cursor"):
		return lang.Error("shopify.query_failed", "Detail", parse.ErrorMessage(document), "Cause", provider.ErrBadCursor)
	case slices.ContainsFunc(document.Get("errors").Array(), func(e gjson.Result) bool { return variantIndex(e) < 0 }):
		return lang.Error("shopify.query_failed", "Detail", parse.ErrorMessage(document))
	case !document.Get("data").IsObject():
		return parse.WithKeys(lang.Error("shopify.no_data"), document)
	}
	return nil
}

// variantIndex returns the index, within its page, of the variant that a GraphQL error is about, or -1 if there is none.
func variantIndex(failure gjson.Result) int {
	if index := failure.Get("path.2"); failure.Get("path.0").Str == "productVariants" && index.Type == gjson.Number {
		return int(index.Int())
	}
	return -1
}

func variantError(failures []gjson.Result, index int) error {
	for _, failure := range failures {
		if variantIndex(failure) == index {
			return lang.Error("shopify.variant_failed", "Detail", parse.ErrorMessage(failure))
		}
	}
	return nil
}

// fetchToken gets an access token by OAuth's client credentials grant, and returns how long to cache it.
func (s *source) fetchToken(ctx context.Context, _ string) (string, time.Duration, error) {
	form := url.Values{"grant_type": {"client_credentials"}, "client_id": {s.settings.ClientID}, "client_secret": {s.settings.ClientSecret}}
	document, _, err := s.client.DoJSON(ctx, provider.Request{
		Method:      http.MethodPost,
		URL:         s.settings.URL + "/admin/oauth/access_token",
		Header:      http.Header{"Content-Type": {"application/x-www-form-urlencoded"}},
		Body:        []byte(form.Encode()),
		SecretReply: true,
	})
	token := document.Get("access_token").Str
	// The error code may come in JSON or in a web page, so search the raw body.
	switch statusErr := provider.AsStatusError(err); {
	case strings.Contains(statusErr.Text, "shop_not_permitted"):
		return "", 0, statusErr.WithMessage(lang.M("shopify.token_other_organisation", "Status", statusErr.Summary))
	case strings.Contains(statusErr.Text, "app_not_installed"):
		return "", 0, statusErr.WithMessage(lang.M("shopify.token_not_installed", "Status", statusErr.Summary))
	case statusErr.Status == http.StatusBadRequest:
		return "", 0, statusErr.WithMessage(lang.M("shopify.token_bad_client", "Status", statusErr.Summary))
	case err != nil:
		return "", 0, lang.Error("shopify.token_failed", "Cause", err)
	case token == "":
		return "", 0, lang.Error("shopify.token_missing")
	}
	s.client.Secrets.Add(token)
	ttl := time.Duration(max(0, min(document.Get("expires_in").Int(), 24*60*60))) * time.Second
	if ttl == 0 {
		ttl = time.Hour
	}
	return token, ttl - ttl/10, nil // renew early, so that a token does not expire during a request
}
