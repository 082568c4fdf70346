// Package covers fetches a book's cover from an address that a supplier gave, trusting neither.
package covers

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"time"

	"shelftalker/app/images"
)

// The largest that a stored cover is, whether fetched or uploaded.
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

// ErrUnusable is wrapped by every failure that asking again will not cure.
var ErrUnusable = errors.New("the cover is unusable")

var errTooLarge = fmt.Errorf("%w: it is larger than %d MB", ErrUnusable, maxBytes>>20)

// Fetcher downloads covers. It is safe for concurrent use.
type Fetcher struct {
	client    *http.Client
	userAgent string
}

// NewFetcher returns a Fetcher that connects only to public addresses and to
// trustedHosts, each a host:port with the port spelt out even if it is 80 or 443.
func NewFetcher(trustedHosts []string, userAgent string) *Fetcher {
	return &Fetcher{
		userAgent: userAgent,
		client: &http.Client{
			Timeout:       timeout,
			CheckRedirect: checkRedirect,
			// It has no Proxy: the guard would see the proxy's address and not the cover's.
			Transport: &http.Transport{
				DialContext:            guard{slices.Clone(trustedHosts)}.dial,
				IdleConnTimeout:        30 * time.Second,
				MaxResponseHeaderBytes: 64 << 10,
			},
		},
	}
}

// Fetch returns the cover at address, shrunk to fit. An error that is not
// ErrUnusable may pass. No error repeats the address, which may hold a key.
func (f *Fetcher) Fetch(ctx context.Context, address string) (images.JPEG, error) {
	data, err := f.download(ctx, address)
	if err != nil {
		return images.JPEG{}, err
	}
	cover, err := images.Limits{Bytes: maxBytes, Pixels: maxPixels}.Prepare(bytes.NewReader(data), MaxWidth, MaxHeight)
	if err == nil {
		err = refusePlaceholder(cover)
	}
	if err != nil {
		return images.JPEG{}, fmt.Errorf("%w: %w", ErrUnusable, err)
	}
	return cover, nil
}

func (f *Fetcher) download(ctx context.Context, address string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, fmt.Errorf("%w: its address is malformed", ErrUnusable)
	}
	if err := checkScheme(request.URL); err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", f.userAgent)
	request.Header.Set("Accept", "image/jpeg, image/png, image/webp, image/gif")
	response, err := f.client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("fetching a cover from %s: %w", request.URL.Host, errors.Unwrap(err)) // less the *url.Error
	}
	defer response.Body.Close()
	if err := checkStatus(response.StatusCode); err != nil {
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
	case status >= 500, status == http.StatusTooManyRequests, status == http.StatusRequestTimeout:
		return fmt.Errorf("the cover's server answered %d %s", status, http.StatusText(status))
	}
	return fmt.Errorf("%w: its server answered %d %s", ErrUnusable, status, http.StatusText(status))
}

func checkRedirect(next *http.Request, via []*http.Request) error {
	if len(via) > maxRedirects {
		return fmt.Errorf("%w: it redirects more than %d times", ErrUnusable, maxRedirects)
	}
	next.Header.Del("Referer") // it would hand the first address, key and all, to another host
	return checkScheme(next.URL)
}

func checkScheme(address *url.URL) error {
	if address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "" {
		return fmt.Errorf("%w: its address is not an http or https one", ErrUnusable)
	}
	return nil
}
