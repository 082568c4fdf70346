package covers

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestEachHostHasItsOwnRateLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h, began := NewFetcher(nil, "test").limiter, time.Now()
		for range 401 {
			for _, name := range []string{"a.example", "b.example"} {
				if err := h.wait(t.Context(), &url.URL{Host: name}, time.Now()); err != nil {
					t.Fatal(err)
				}
			}
		}
		if took := time.Since(began).Round(time.Second); took != 80*time.Second {
			t.Errorf("400 more requests to each host took %v", took)
		}
	})
}

func TestRetryAfterPausesTheWholeHost(t *testing.T) {
	var requests atomic.Int32
	host, _ := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.Header().Set("Retry-After", "90")
		w.WriteHeader(http.StatusTooManyRequests)
	}))
	fetcher, began := NewFetcher([]string{host}, "test"), time.Now()
	for _, step := range []struct {
		after    time.Duration
		requests int32
	}{{0, 1}, {89 * time.Second, 1}, {90 * time.Second, 2}} {
		_, err := fetcher.FetchWithClock(context.Background(), "http://"+host+"/"+step.after.String(), func() time.Time { return began.Add(step.after) })
		if _, busy := errors.AsType[*BusyError](err); !busy || requests.Load() != step.requests {
			t.Errorf("after %v: %d requests, error %v", step.after, requests.Load(), err)
		}
	}
}

func TestAResizedCoverIsRequested(t *testing.T) {
	huge, small := greyPNG(t, 4001, 4000, true), greyPNG(t, 200, 300, true)
	for path, want := range map[string]int32{"/s/files/1/a.png?v=7": 1, "/media/a.png?v=7": 2} {
		var requests atomic.Int32
		host, _ := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			requests.Add(1)
			if r.URL.RawQuery == "v=7&width=960" {
				sendBody(small)(w, r)
			} else {
				sendBody(huge)(w, r)
			}
		}))
		if cover, err := NewFetcher([]string{host}, "test").Fetch(t.Context(), "http://"+host+path); err != nil || cover.Width != 200 || requests.Load() != want {
			t.Errorf("%s: %d requests, error %v", path, requests.Load(), err)
		}
	}
}
