// Package covers downloads a book's cover from an address that a supplier gave. Neither the address nor the file is trusted:
// private networks are refused, and the picture is checked and re-encoded. Start at Fetcher.Fetch.
package covers

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"time"

	"shelftalker/app/images"
	"shelftalker/internal/publicnet"
)

// The largest size of a stored cover, in pixels, whether it was fetched or uploaded.
const (
	MaxWidth  = 480
	MaxHeight = 720
)

const (
	maxBytes     = 5 << 20
	maxPixels    = 16_000_000
	maxRedirects = 5
	timeout      = 20 * time.Second
)

// ErrUnusable is wrapped by every permanent failure: one that a retry will not fix.
var ErrUnusable = errors.New("the cover is unusable")

var errTooLarge = fmt.Errorf("%w: %w: it is larger than %d MB", ErrUnusable, images.ErrTooLarge, maxBytes>>20)

// Fetcher downloads covers. It is safe for concurrent use.
type Fetcher struct {
	client    *http.Client
	userAgent string
	limiter   *hostLimiter
}

// NewFetcher returns a Fetcher that connects only to public addresses and to
// trustedHosts, each a host:port with the port spelt out even if it is 80 or 443.
func NewFetcher(trustedHosts []string, userAgent string) *Fetcher {
	return &Fetcher{
		userAgent: userAgent,
		limiter:   &hostLimiter{byName: map[string]*hostState{}},
		client: &http.Client{
			Timeout: timeout,
			// No Proxy is set, because the dialer would then check the proxy's address and not the cover's.
			Transport: &http.Transport{
				DialContext:            publicOnly(trustedHosts),
				IdleConnTimeout:        30 * time.Second,
				MaxResponseHeaderBytes: 64 << 10,
			},
		},
	}
}

// publicOnly returns a function that dials as publicnet.Dialer does, and reports a private address as ErrUnusable.
func publicOnly(trustedHosts []string) func(ctx context.Context, network, hostPort string) (net.Conn, error) {
	dialer := publicnet.Dialer{Trusted: slices.Clone(trustedHosts)}
	return func(ctx context.Context, network, hostPort string) (net.Conn, error) {
		conn, err := dialer.DialContext(ctx, network, hostPort)
		if errors.Is(err, publicnet.ErrPrivate) {
			err = fmt.Errorf("%w: %w", ErrUnusable, err)
		}
		return conn, err
	}
}

// Fetch returns the cover at address, shrunk to fit MaxWidth by MaxHeight. It waits for the host's rate limit. Any error but
// ErrUnusable is temporary. No error contains the full address, which may hold a key.
func (f *Fetcher) Fetch(ctx context.Context, address string) (images.JPEG, error) {
	return f.FetchWithClock(ctx, address, time.Now)
}

// FetchWithClock is Fetch, but uses now to time the pause that a host asks for with Retry-After.
func (f *Fetcher) FetchWithClock(ctx context.Context, address string, now func() time.Time) (images.JPEG, error) {
	smaller, known := resizedURL(address)
	if known {
		address = smaller
	}
	cover, err := f.fetch(ctx, address, now)
	if errors.Is(err, images.ErrTooLarge) && smaller != address {
		// Try the resized address anyway: Shopify's CDN also serves under other names, and other CDNs take the same
		// parameter.
		if cover, retryErr := f.fetch(ctx, smaller, now); !errors.Is(retryErr, ErrUnusable) {
			return cover, retryErr
		}
	}
	return cover, err
}

func (f *Fetcher) fetch(ctx context.Context, address string, now func() time.Time) (images.JPEG, error) {
	data, err := f.download(ctx, address, now)
	if err != nil {
		return images.JPEG{}, err
	}
	cover, err := images.Limits{Bytes: maxBytes, Pixels: maxPixels}.PrepareContext(ctx, bytes.NewReader(data), MaxWidth, MaxHeight)
	if err == nil {
		err = checkNotPlaceholder(cover)
	} else if ctx.Err() != nil {
		return images.JPEG{}, ctx.Err()
	}
	if err != nil {
		return images.JPEG{}, fmt.Errorf("%w: %w", ErrUnusable, err)
	}
	return cover, nil
}

func (f *Fetcher) download(ctx context.Context, address string, now func() time.Time) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, fmt.Errorf("%w: its address is malformed", ErrUnusable)
	}
	if err := checkScheme(request.URL); err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", f.userAgent)
	request.Header.Set("Accept", "image/jpeg, image/png, image/webp, image/gif")
	if err := f.limiter.wait(ctx, request.URL, now()); err != nil {
		return nil, err
	}
	client := *f.client
	client.CheckRedirect = func(next *http.Request, via []*http.Request) error {
		if err := checkRedirect(next, via); err != nil {
			return err
		}
		return f.limiter.wait(ctx, next.URL, now())
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("fetching a cover from %s: %w", request.URL.Host, errors.Unwrap(err)) // the *url.Error would quote the full address
	}
	defer response.Body.Close()
	if err := cmp.Or(f.limiter.pauseIfAsked(response, now()), checkStatus(response.StatusCode)); err != nil {
		return nil, err
	}
	if response.ContentLength > maxBytes {
		return nil, errTooLarge
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, maxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("reading a cover from %s: %w", request.URL.Host, err)
	}
	if len(data) > maxBytes {
		return nil, errTooLarge
	}
	return data, nil
}

func checkStatus(status int) error {
	switch {
	case status == http.StatusOK:
		return nil
	// 401 and 403 count as temporary, because firewalls and rate limiters send them for a limited time.
	case status >= 500, slices.Contains([]int{http.StatusUnauthorized, http.StatusForbidden, http.StatusRequestTimeout, http.StatusConflict,
		http.StatusMisdirectedRequest, http.StatusLocked, http.StatusTooEarly, http.StatusTooManyRequests, http.StatusAccepted}, status):
		return fmt.Errorf("the cover's server answered %d %s", status, http.StatusText(status))
	}
	return fmt.Errorf("%w: its server answered %d %s", ErrUnusable, status, http.StatusText(status))
}

func checkRedirect(next *http.Request, via []*http.Request) error {
	if len(via) > maxRedirects {
		return fmt.Errorf("%w: it redirects more than %d times", ErrUnusable, maxRedirects)
	}
	next.Header.Del("Referer") // it would reveal the first address, and any key in it, to another host
	return checkScheme(next.URL)
}

func checkScheme(address *url.URL) error {
	if address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "" {
		return fmt.Errorf("%w: its address is not an http or https one", ErrUnusable)
	}
	return nil
}
