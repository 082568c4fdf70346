package provider

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/publicnet"
	"shelftalker/internal/ratelimit"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

const (
	maxReplyBytes = 8 << 20
	maxRedirects  = 5
)

// Client makes one source's HTTP requests. It limits their rate, duration and reply size, and never retries.
type Client struct {
	Header  http.Header // sent with every request
	Limiter *ratelimit.Limiter
	Secrets *Secrets

	http    *http.Client
	timeout setting.Duration
	now     func() time.Time
}

// NewClient returns a Client with the timeout, rate limit and secrets of options.
func NewClient(options Options) *Client {
	transport := &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, MaxIdleConnsPerHost: 16, IdleConnTimeout: time.Minute}
	if options.PublicOnly { // through a proxy, the dialer would check the proxy's address and not the source's
		transport.Proxy = nil
		transport.DialContext = publicnet.Dialer{Trusted: options.FileHosts}.DialContext
	}
	return &Client{
		http:    &http.Client{Transport: transport, CheckRedirect: checkRedirect},
		Header:  http.Header{"Accept": {"application/json"}, "User-Agent": {options.UserAgent}},
		Limiter: options.Limiter,
		timeout: options.Timeout,
		Secrets: NewSecrets(options.Secrets),
		now:     options.Now,
	}
}

// checkRedirect refuses a redirect to another host or from HTTPS to HTTP, since either would expose the keys.
func checkRedirect(next *http.Request, via []*http.Request) error {
	from, to := via[len(via)-1].URL, next.URL
	same := from.Scheme == to.Scheme && setting.HostAndPort(from) == setting.HostAndPort(to)
	upgrade := to.Scheme == "https" && from.Port() == "" && strings.EqualFold(from.Host, to.Host)
	switch {
	case !same && !upgrade:
		return lang.Error("request_error.redirect_elsewhere", "Address", to.Scheme+"://"+to.Host)
	case len(via) > maxRedirects:
		return lang.Error("request_error.redirect_loop")
	}
	return nil
}

// Request is one HTTP request to a source.
type Request struct {
	Method, URL string
	Header      http.Header // added to the Client's headers, and replaces those of the same name
	Body        []byte
	SecretReply bool // the reply holds a secret, such as a new token, so "supplier check" does not print it
}

// Response is a reply whose body has been read.
type Response struct {
	Status int
	Header http.Header
	Body   []byte
}

// Do sends a request once the rate limit allows it. Any status but 200 gives a *StatusError or a *BusyError.
func (c *Client) Do(ctx context.Context, r Request) (Response, error) {
	if err := c.Limiter.Wait(ctx); err != nil {
		return Response{}, lang.Error("request_error.rate_limited", "Detail", err)
	}
	began := c.now()
	got, err := c.send(ctx, r)
	c.traceExchange(ctx, r, got, c.now().Sub(began))
	if err != nil {
		return Response{}, c.Secrets.redact(err)
	}
	if got.Status != http.StatusOK {
		return Response{Header: got.Header}, c.ErrorFor(got)
	}
	return got, nil
}

// DoJSON is Do for a reply in JSON. It returns the parsed body and the headers.
func (c *Client) DoJSON(ctx context.Context, r Request) (gjson.Result, http.Header, error) {
	got, err := c.Do(ctx, r)
	if err != nil {
		return gjson.Result{}, got.Header, err
	}
	document, stray, err := parse.LenientJSON(got.Body)
	if stray != "" && !r.SecretReply {
		excerpt := c.Secrets.Excerpt(parse.PlainText(c.Secrets.hide(stray)), 200)
		Note(ctx, "the reply has stray output around its JSON, such as a PHP warning, which was skipped: %s", excerpt)
	}
	return document, got.Header, err
}

// GetJSON is DoJSON for a plain GET.
func (c *Client) GetJSON(ctx context.Context, address string) (gjson.Result, error) {
	document, _, err := c.DoJSON(ctx, Request{Method: http.MethodGet, URL: address})
	return document, err
}

func (c *Client) send(ctx context.Context, r Request) (Response, error) {
	// The message never prints Cause. It is passed only so that errors.Is finds context.DeadlineExceeded.
	ctx, cancel := context.WithTimeoutCause(ctx, c.timeout.Std(),
		lang.Error("request_error.timeout", "Timeout", c.timeout.String(), "Cause", context.DeadlineExceeded))
	defer cancel()
	outgoing, err := http.NewRequestWithContext(ctx, r.Method, r.URL, bytes.NewReader(r.Body))
	if err != nil {
		return Response{}, lang.Error("request_error.invalid_address")
	}
	outgoing.Header = c.Header.Clone()
	maps.Copy(outgoing.Header, r.Header)
	response, err := c.http.Do(outgoing)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err // a *url.Error quotes the whole address, which may hold keys
	}
	if err != nil {
		return Response{}, networkError(err)
	}
	defer response.Body.Close()
	got := Response{Status: response.StatusCode, Header: response.Header}
	got.Body, err = io.ReadAll(io.LimitReader(response.Body, maxReplyBytes+1))
	switch {
	case err != nil:
		return got, readError(err)
	case len(got.Body) > maxReplyBytes:
		return got, lang.Error("reply_error.too_large", "Limit", maxReplyBytes>>20)
	}
	return got, nil
}
