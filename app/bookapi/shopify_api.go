package bookapi

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// query returns a GraphQL reply that has data. A 24-hour token that is refused early is renewed, once.
func (s *shopify) query(ctx context.Context, version, query string, variables map[string]string) (gjson.Result, error) {
	body, err := json.Marshal(map[string]any{"query": query, "variables": variables})
	if err != nil {
		return gjson.Result{}, err
	}
	if s.settings.Token != "" {
		return s.post(ctx, version, s.settings.Token, body)
	}
	for refused := ""; ; {
		token, err := s.token.get(ctx, refused)
		if err != nil {
			return gjson.Result{}, err
		}
		document, err := s.post(ctx, version, token, body)
		if refused != "" || !hasStatus(err, http.StatusUnauthorized) {
			return document, err
		}
		refused = token
	}
}

func (s *shopify) post(ctx context.Context, version, token string, body []byte) (gjson.Result, error) {
	document, _, err := s.client.call(ctx, request{
		method: http.MethodPost,
		url:    s.settings.URL + "/admin/api/" + version + "/graphql.json",
		header: http.Header{"Content-Type": {"application/json"}, "X-Shopify-Access-Token": {token}},
		body:   body,
	})
	switch refusal := refusalIn(err); {
	case refusal.status == http.StatusPaymentRequired:
		return document, refusal.because("it answered %s: Shopify has frozen the shop until its bill is paid")
	case refusal.status == http.StatusLocked:
		return document, refusal.because("it answered %s: Shopify has locked the shop; ask its support why")
	case err != nil:
		return document, err
	}
	return document, shopifyError(document)
}

// shopifyError finds the failure inside a 200. Data that comes with errors is partial,
// and is used only if each error is about one variant.
func shopifyError(document gjson.Result) error {
	has := func(code string) bool { return document.Get(`errors.#(extensions.code=="` + code + `")`).Exists() }
	switch {
	case has("THROTTLED"):
		busy := &BusyError{Cause: "it answered THROTTLED: the app has used up its allowance for the moment"}
		cost := document.Get("extensions.cost")
		if perSecond := cost.Get("throttleStatus.restoreRate").Float(); perSecond > 0 {
			lacking := cost.Get("requestedQueryCost").Float() - cost.Get("throttleStatus.currentlyAvailable").Float()
			busy.RetryAfter = secondsToWait(lacking / perSecond)
		}
		return busy
	case has("ACCESS_DENIED"):
		return fmt.Errorf("the app needs the scopes read_products and read_inventory (%s)", explanation(document))
	case slices.ContainsFunc(document.Get("errors").Array(), func(e gjson.Result) bool { return shopifyVariantIndex(e) < 0 }):
		return fmt.Errorf("it answered with an error (%s)", explanation(document))
	case !document.Get("data").IsObject():
		return fmt.Errorf("the reply has no data; %s", keysOf(document))
	}
	return nil
}

// shopifyVariantIndex is the place on its page of the variant that an error is about, or else -1.
func shopifyVariantIndex(failure gjson.Result) int {
	if index := failure.Get("path.2"); failure.Get("path.0").Str == "productVariants" && index.Type == gjson.Number {
		return int(index.Int())
	}
	return -1
}

func shopifyVariantError(document gjson.Result, index int) error {
	for _, failure := range document.Get("errors").Array() {
		if shopifyVariantIndex(failure) == index {
			return fmt.Errorf("it answered with an error about the variant (%s)", explanation(failure))
		}
	}
	return nil
}

// askToken makes the client credentials grant.
func (s *shopify) askToken(ctx context.Context) (string, time.Duration, error) {
	form := url.Values{"grant_type": {"client_credentials"}, "client_id": {s.settings.ClientID}, "client_secret": {s.settings.ClientSecret}}
	document, _, err := s.client.call(ctx, request{
		method:  http.MethodPost,
		url:     s.settings.URL + "/admin/oauth/access_token",
		header:  http.Header{"Content-Type": {"application/x-www-form-urlencoded"}},
		body:    []byte(form.Encode()),
		private: true,
	})
	token := document.Get("access_token").Str
	// The code of a refusal may come in JSON or in a web page.
	switch refusal := refusalIn(err); {
	case strings.Contains(refusal.text, "shop_not_permitted"):
		return "", 0, refusal.because("asking for a token, it answered %s: the app and the shop are in different Shopify organisations; create the app in the Dev Dashboard of the organisation that owns the shop")
	case strings.Contains(refusal.text, "app_not_installed"):
		return "", 0, refusal.because("asking for a token, it answered %s: the app is not installed in this shop; install it from the Dev Dashboard")
	case refusal.status == http.StatusBadRequest:
		return "", 0, refusal.because("asking for a token, it answered %s: shopify.client_id or shopify.client_secret is wrong, or the app is not installed")
	case err != nil:
		return "", 0, fmt.Errorf("asking for a token: %w", err)
	case token == "":
		return "", 0, errors.New("asking for a token: the reply has no access_token")
	}
	s.client.secrets.add(token)
	life := time.Duration(max(0, min(document.Get("expires_in").Int(), 24*60*60))) * time.Second
	if life == 0 {
		life = time.Hour
	}
	return token, life - life/10, nil // renewed early, so that none lapses on its way
}
