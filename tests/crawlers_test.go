package tests

import (
	"net/http"
	"testing"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestCrawlersGetThePageAndSpendNoCall(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"METRICS_TOKEN": "watcher", "cache.yaml": dailyTTL + blocking + "expire_after: 5d\n"})
	post := s.publish("Picks", rig.ISBN(1))
	s.clock.Advance(2 * config.Day)
	calls := len(s.supplier.Calls())
	crawl := func(want ...string) {
		for _, path := range []string{"/posts/picks", bookPath(1), "/authors/author-1", "/search?q=book", bookPath(1) + "/reserve", "/preview/" + post.Token} {
			s.Send(http.MethodHead, path, nil, nil).Is(http.StatusOK)
			for _, header := range []http.Header{
				{"User-Agent": {"Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)"}}, {"Sec-Purpose": {"prefetch;prerender"}},
			} {
				s.Send(http.MethodGet, path, header, nil).Is(http.StatusOK, want...)
			}
		}
	}
	crawl("Book 1", "€12.50")
	s.clock.Advance(4 * config.Day)
	crawl("Book 1", "!12.50") // past expire_after

	rig.Equal(t, "calls for crawlers", len(s.supplier.Calls()), calls)
	s.Send(http.MethodGet, "/metrics", http.Header{"Authorization": {"Bearer watcher"}}, nil).Is(http.StatusOK, "shelftalker_displays_total 0\n")
	s.Send(http.MethodGet, "/posts/picks", http.Header{"User-Agent": {"curl/8.5.0"}}, nil).Is(http.StatusOK, "€12.50")
	rig.Equal(t, "calls for a visitor", len(s.supplier.Calls()), calls+1)
}
