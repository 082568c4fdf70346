package covers

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"shelftalker/app/bookapi"
)

const (
	// requestsPerSecond to one host keeps under the 400 a minute that Open Library allows.
	requestsPerSecond = 5
	// defaultPause follows a 429 that names no time.
	defaultPause = time.Minute
	// maxHosts is how many are remembered before the idle ones are forgotten.
	maxHosts = 1000
)

// BusyError says that a cover's host has asked to be left alone.
type BusyError struct {
	Until time.Time
	Asked bool // false if no request was made, because the host had said so before
	cause string
}

func (e *BusyError) Error() string { return e.cause }

// hosts spaces the requests to each host, and remembers which have asked for a pause.
type hosts struct {
	mu     sync.Mutex
	byName map[string]*host
}

type host struct {
	pace        *rate.Limiter
	pausedUntil time.Time
}

// of needs the lock to be held.
func (h *hosts) of(address *url.URL, now time.Time) *host {
	name := strings.ToLower(address.Host)
	if h.byName[name] == nil {
		if len(h.byName) >= maxHosts {
			maps.DeleteFunc(h.byName, func(_ string, old *host) bool { return old.pace.Tokens() >= 1 && !now.Before(old.pausedUntil) })
		}
		h.byName[name] = &host{pace: rate.NewLimiter(requestsPerSecond, 1)}
	}
	return h.byName[name]
}

// wait returns when a request may be sent, or at once with a BusyError.
func (h *hosts) wait(ctx context.Context, address *url.URL, now time.Time) error {
	h.mu.Lock()
	state := *h.of(address, now)
	h.mu.Unlock()
	if now.Before(state.pausedUntil) {
		return &BusyError{Until: state.pausedUntil, cause: fmt.Sprintf("%s has asked to be left alone for a while", address.Host)}
	}
	return state.pace.Wait(ctx)
}

// pauseIfAsked returns a BusyError for a 429, and for any refusal with a Retry-After.
func (h *hosts) pauseIfAsked(response *http.Response, now time.Time) error {
	pause, named := bookapi.RetryAfter(response.Header.Get("Retry-After"), now)
	switch status := response.StatusCode; {
	case named && status >= http.StatusBadRequest && status != http.StatusNotFound:
	case status == http.StatusTooManyRequests:
		pause = defaultPause
	default:
		return nil
	}
	until := now.Add(max(pause, time.Second))
	h.mu.Lock()
	defer h.mu.Unlock()
	if state := h.of(response.Request.URL, now); until.After(state.pausedUntil) {
		state.pausedUntil = until
	}
	return &BusyError{Until: until, Asked: true,
		cause: fmt.Sprintf("the cover's server answered %d %s, and is left alone for %s", response.StatusCode, http.StatusText(response.StatusCode), until.Sub(now).Round(time.Second))}
}
