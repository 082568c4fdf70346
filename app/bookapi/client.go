package bookapi

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tidwall/gjson"
	"golang.org/x/time/rate"

	"shelftalker/config"
)

const (
	maxReplyBytes = 8 << 20
	maxRedirects  = 5
)

// client makes one source's HTTP requests: paced, bounded in time and size, and never retried.
type client struct {
	http    *http.Client
	header  http.Header // sent with every request
	pace    *rate.Limiter
	timeout config.Duration
	secrets *secrets
	now     func() time.Time
}

func newClient(settings config.Supplier, options Options) *client {
	return &client{
		http: &http.Client{
			Transport:     &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, MaxIdleConnsPerHost: 16, IdleConnTimeout: time.Minute},
			CheckRedirect: stayOnHost,
		},
		header:  http.Header{"Accept": {"application/json"}, "User-Agent": {options.UserAgent}},
		pace:    rate.NewLimiter(rate.Limit(settings.CallsPerSecond), 1),
		timeout: settings.Timeout,
		secrets: newSecrets(settings.Secrets()),
		now:     options.Now,
	}
}

// stayOnHost refuses a redirect that would carry our keys elsewhere, or off HTTPS.
func stayOnHost(next *http.Request, via []*http.Request) error {
	from, to := via[len(via)-1].URL, next.URL
	same := from.Scheme == to.Scheme && hostAndPort(from) == hostAndPort(to)
	upgrade := to.Scheme == "https" && from.Port() == "" && strings.EqualFold(from.Host, to.Host)
	switch {
	case !same && !upgrade:
		return fmt.Errorf("it redirects to %s://%s, which is not followed; if that is the right address, put it in supplier.yaml", to.Scheme, to.Host)
	case len(via) > maxRedirects:
		return errors.New("it redirects in a loop")
	}
	return nil
}

type request struct {
	method, url string
	header      http.Header
	body        []byte
	private     bool // a good reply holds a secret, so nobody is shown it
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

func (c *client) get(ctx context.Context, address string) (gjson.Result, error) {
	document, _, err := c.call(ctx, request{method: http.MethodGet, url: address})
	return document, err
}

// call returns the JSON and the headers of a 200. Anything else is an error.
func (c *client) call(ctx context.Context, r request) (gjson.Result, http.Header, error) {
	if err := c.pace.Wait(ctx); err != nil {
		return gjson.Result{}, nil, fmt.Errorf("no turn came to call within calls_per_second: %w", err)
	}
	began := c.now()
	got, err := c.send(ctx, r)
	c.report(ctx, r, got, c.now().Sub(began))
	if err != nil {
		return gjson.Result{}, nil, c.secrets.hideIn(err)
	}
	if got.status != http.StatusOK {
		return gjson.Result{}, nil, c.refusal(got)
	}
	document, stray, err := parseReply(got.body)
	if stray != "" && !r.private {
		note(ctx, "the reply has stray output around its JSON, such as a PHP warning, which was skipped: %s", c.secrets.excerpt(plainText(c.secrets.hide(stray)), 200))
	}
	return document, got.header, err
}

func (c *client) send(ctx context.Context, r request) (reply, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, c.timeout.Std(),
		fmt.Errorf("no full reply came within the timeout of %s: %w", c.timeout, context.DeadlineExceeded))
	defer cancel()
	outgoing, err := http.NewRequestWithContext(ctx, r.method, r.url, bytes.NewReader(r.body))
	if err != nil {
		return reply{}, errors.New("its address in supplier.yaml is not valid")
	}
	outgoing.Header = c.header.Clone()
	maps.Copy(outgoing.Header, r.header)
	response, err := c.http.Do(outgoing)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err // the wrapper quotes the whole address, keys and all
	}
	if err != nil {
		return reply{}, fmt.Errorf("the request failed: %w", err)
	}
	defer response.Body.Close()
	got := reply{status: response.StatusCode, header: response.Header}
	got.body, err = io.ReadAll(io.LimitReader(response.Body, maxReplyBytes+1))
	switch {
	case err != nil:
		return got, fmt.Errorf("the reply was cut short: %w", err)
	case len(got.body) > maxReplyBytes:
		return got, fmt.Errorf("the reply is over the limit of %d MB", maxReplyBytes>>20)
	}
	return got, nil
}
