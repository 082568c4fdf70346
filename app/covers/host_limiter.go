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
	// requestsPerSecond is the limit for each host. It stays under the 400 a minute that Open Library allows.
	requestsPerSecond = 5
	// defaultPause is the pause after a 429 that has no Retry-After.
	defaultPause = time.Minute
	// maxHosts is the number of tracked hosts at which the idle ones are dropped.
	maxHosts = 1000
)

// BusyError says that a cover's host has asked for no requests before Until.
type BusyError struct {
	Until time.Time
	Asked bool // whether a request was sent; false if the host was already paused
	cause string
}

func (e *BusyError) Error() string { return e.cause }

// hostLimiter limits the rate of requests to each host, and remembers which hosts have asked for a pause.
type hostLimiter struct {
	mu     sync.Mutex
	byName map[string]*hostState
}

type hostState struct {
	requests    *rate.Limiter
	pausedUntil time.Time
}

// stateOf returns the state of address's host, and creates it if needed. The caller must hold h.mu.
func (h *hostLimiter) stateOf(address *url.URL, now time.Time) *hostState {
	name := strings.ToLower(address.Host)
	if h.byName[name] == nil {
		if len(h.byName) >= maxHosts {
			maps.DeleteFunc(h.byName, func(_ string, old *hostState) bool { return old.requests.Tokens() >= 1 && !now.Before(old.pausedUntil) })
		}
		h.byName[name] = &hostState{requests: rate.NewLimiter(requestsPerSecond, 1)}
	}
	return h.byName[name]
}

// wait blocks until a request may be sent. If the host is paused, it returns a BusyError at once.
func (h *hostLimiter) wait(ctx context.Context, address *url.URL, now time.Time) error {
	h.mu.Lock()
	state := *h.stateOf(address, now)
	h.mu.Unlock()
	if now.Before(state.pausedUntil) {
		return &BusyError{Until: state.pausedUntil, cause: fmt.Sprintf("%s has asked for a pause in requests", address.Host)}
	}
	return state.requests.Wait(ctx)
}

// pauseIfAsked pauses the host and returns a BusyError after a 429, or after any error status but 404 that has a
// Retry-After.
func (h *hostLimiter) pauseIfAsked(response *http.Response, now time.Time) error {
	pause, hasRetryAfter := bookapi.RetryAfter(response.Header.Get("Retry-After"), now)
	switch status := response.StatusCode; {
	case hasRetryAfter && status >= http.StatusBadRequest && status != http.StatusNotFound:
	case status == http.StatusTooManyRequests:
		pause = defaultPause
	default:
		return nil
	}
	until := now.Add(max(pause, time.Second))
	h.mu.Lock()
	defer h.mu.Unlock()
	if state := h.stateOf(response.Request.URL, now); until.After(state.pausedUntil) {
		state.pausedUntil = until
	}
	return &BusyError{Until: until, Asked: true,
		cause: fmt.Sprintf("the cover's server answered %d %s, so requests to it are paused for %s", response.StatusCode, http.StatusText(response.StatusCode), until.Sub(now).Round(time.Second))}
}
