package bookapi

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/tidwall/gjson"
)

// query returns a GraphQL reply's data. A 24-hour token that is refused early is renewed, once.
func (s *shopify) query(ctx context.Context, query string, variables map[string]string) (gjson.Result, error) {
	body, err := json.Marshal(map[string]any{"query": query, "variables": variables})
	if err != nil {
		return gjson.Result{}, err
	}
	if s.settings.Token != "" {
		return s.post(ctx, s.settings.Token, body)
	}
	for refused := ""; ; {
		token, err := s.token.get(ctx, refused)
		if err != nil {
			return gjson.Result{}, err
		}
		data, err := s.post(ctx, token, body)
		if refused != "" || !hasStatus(err, http.StatusUnauthorized) {
			return data, err
		}
		refused = token
	}
}

func (s *shopify) post(ctx context.Context, token string, body []byte) (gjson.Result, error) {
	document, _, err := s.client.call(ctx, request{
		method: http.MethodPost,
		url:    s.settings.URL + "/admin/api/" + s.settings.APIVersion + "/graphql.json",
		header: http.Header{"Content-Type": {"application/json"}, "X-Shopify-Access-Token": {token}},
		body:   body,
	})
	if err != nil {
		return gjson.Result{}, err
	}
	return document.Get("data"), shopifyError(document)
}

// shopifyError finds the failure inside a 200. Data that comes with errors is partial, and is not used.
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
	case len(document.Get("errors").Array()) > 0:
		return fmt.Errorf("it answered with an error (%s)", explanation(document))
	case !document.Get("data").IsObject():
		return fmt.Errorf("the reply has no data; %s", keysOf(document))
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
	switch {
	case hasStatus(err, http.StatusBadRequest):
		return "", 0, fmt.Errorf("asking for a token: %w: shopify.client_id or shopify.client_secret is wrong, or the app is not installed", err)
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
