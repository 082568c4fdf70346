package tests

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestEveryPageWithAPricePassesItThroughTheBookCache(t *testing.T) {
	eachShop(t, settings{"cache.yaml": dailyTTL + blocking}, func(_ *testing.T, s *shop) {
		post := s.publish("Picks", rig.ISBN(1))
		for i, path := range []string{"/posts/picks", bookPath(1), "/authors/author-1", "/search?q=book", bookPath(1) + "/reserve", "/preview/" + post.Token} {
			s.Get(path).Is(http.StatusOK)
			s.clock.Advance(2 * config.Day)
			s.supplier.Set(rig.ISBN(1), "price", fmt.Sprint(20+i))
			s.Get(path).Is(http.StatusOK, fmt.Sprintf("€%d.00", 20+i))
		}
	})
}

func TestABadReplyHarmsNeitherTheCopyNorThePage(t *testing.T) {
	eachShop(t, settings{"cache.yaml": dailyTTL + blocking}, func(t *testing.T, s *shop) {
		post := s.publish("Picks", rig.ISBN(1))
		reply := func(fields string) http.HandlerFunc {
			return rig.Reply(http.StatusOK, fmt.Sprintf(`{"title": "Wrong", "currency": "EUR", "stock": 1, %s}`, fields))
		}
		for name, fault := range map[string]http.HandlerFunc{
			"500": rig.Reply(500, "oops"), "429": rig.Reply(429, ""), "HTML": rig.Reply(200, "<html>Sign in</html>"),
			"a proxy's 404": rig.Reply(404, "<html>Not here</html>"), "empty": rig.Reply(200, ""), "cut": rig.Reply(200, `{"isbn": "979`), "{}": rig.Reply(200, "{}"),
			"another book": reply(fmt.Sprintf(`"isbn": "%s", "price": "1.00"`, rig.ISBN(2))),
			"negative":     reply(fmt.Sprintf(`"isbn": "%s", "price": "-1.00"`, rig.ISBN(1))),
		} {
			server := s.startServer(nil) // with its breaker closed
			s.clock.Advance(2 * config.Day)
			s.supplier.Fail(fault)
			calls := len(s.supplier.Calls())
			server.Get("/posts/picks").Is(http.StatusOK, "Book 1", "€12.50", "Checked 2 Mar 2026")
			rig.Equal(t, name+": calls", len(s.supplier.Calls()), calls+1)
			rig.Equal(t, name+": the copies", fmt.Sprint(s.post(post.ID).Books), fmt.Sprint(post.Books))
			server.stop()
		}
	})
}

func TestAnExpiredCopyIsWithheldEvenFromACachedPage(t *testing.T) {
	eachShop(t, settings{"cache.yaml": "expire_after: 2h\n"}, func(_ *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		s.Get("/posts/picks").Is(http.StatusOK, "€12.50")
		s.supplier.Fail(rig.Reply(http.StatusBadGateway, ""))
		s.clock.Advance(3 * time.Hour)
		s.Get("/posts/picks").Is(http.StatusOK, "Book 1", "Ask us for price and stock", "!12.50", "!in stock", "!InStock")
	})
}

func TestAChangeOnOneServerReachesTheOthersPages(t *testing.T) {
	eachShop(t, settings{"WEBHOOK_SECRET": rig.WebhookSecret}, func(t *testing.T, s *shop) {
		s.publish("One", rig.ISBN(1))
		s.publish("Two", rig.ISBNs(2)...)
		other, pages := s.startServer(nil), []string{"/posts/one", "/posts/two", bookPath(1), "/authors/author-1", "/search?q=renamed"}
		for _, path := range append(pages, "/feed.xml") {
			other.Get(path).Is(http.StatusOK)
		}
		s.supplier.Set(rig.ISBN(1), "price", "99.00", "title", "Renamed")
		header, body := rig.SignedNotice(t, s.clock.Now(), rig.ISBN(1))
		s.Send(http.MethodPost, "/webhooks/books", header, body).Is(http.StatusOK)
		for _, path := range pages {
			other.shows(path, "€99.00")
		}
		other.shows("/feed.xml", "Renamed")
	})
}

func TestNoticesThatCannotBeTrustedAreRefused(t *testing.T) {
	eachShop(t, settings{"WEBHOOK_SECRET": rig.WebhookSecret}, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		calls := len(s.supplier.Calls())
		header, body := rig.SignedNotice(t, s.clock.Now(), rig.ISBN(1))
		stale, _ := rig.SignedNotice(t, s.clock.Now().Add(-time.Hour), rig.ISBN(1))
		send := func(header http.Header, body []byte) *rig.Page {
			return s.Send(http.MethodPost, "/webhooks/books", header, body)
		}
		send(nil, body).Is(http.StatusUnauthorized)
		send(stale, body).Is(http.StatusUnauthorized)
		send(header, append(body, ' ')).Is(http.StatusUnauthorized)
		rig.Equal(t, "oversized", s.counted(http.MethodPost, "/webhooks/books", header, make([]byte, 1<<20+1)).Code, http.StatusRequestEntityTooLarge)

		header, body = rig.SignedNotice(t, s.clock.Now(), rig.ISBN(2))
		rig.Equal(t, "a book that the shop lacks", s.counted(http.MethodPost, "/webhooks/books", header, body).Code, http.StatusOK)
		rig.Equal(t, "statements for it", len(s.sql.Take()), 1)
		noticed, err := s.app.Store.NoticedBooks(t.Context(), 10)
		rig.Check(t, err)
		rig.Equal(t, "notices stored, and calls made", len(noticed)+len(s.supplier.Calls()), calls)
		s.startServer(settings{"WEBHOOK_SECRET": ""}).Send(http.MethodPost, "/webhooks/books", header, body).Is(http.StatusNotFound)
	})
}

func TestAnEditOfTheCacheSettingsAppliesWithoutARestart(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	staff, dir := s.editor(), s.settings["CONFIG_DIR"]
	s.write("new", dailyTTL)
	rig.Check(t, os.Rename(filepath.Join(dir, "new"), filepath.Join(dir, "cache.yaml")))
	s.clock.Eventually(t, "the edit applies", func() bool { return s.app.Cache.Settings().Policy == config.ByTTL })

	s.write("cache.yaml", "policy: budget\nmode: sideways\n")
	s.clock.Eventually(t, "the bad edit is logged", func() bool { return s.log.Has("cache.yaml:2: mode is") })
	staff.Get("/admin/cache").Is(http.StatusOK, "was rejected", "cache.yaml:2", "Policy ttl", "Too soon")
	staff.Get("/admin/cache/what-if").Is(http.StatusOK, "too little history")
}

func TestMetrics(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"METRICS_TOKEN": "watcher", "cache.yaml": dailyTTL + blocking})
	s.publish("Picks", rig.ISBNs(2)...)
	tag := s.Get("/posts/picks").Header.Get("ETag")
	s.Send(http.MethodGet, "/posts/picks", http.Header{"If-None-Match": {tag}}, nil).Is(http.StatusNotModified)
	s.clock.Advance(2 * config.Day)
	s.supplier.Set(rig.ISBN(1), "stock", 0)
	s.Send(http.MethodGet, "/posts/picks", http.Header{"If-None-Match": {tag}}, nil).Is(http.StatusOK, "Sold out")

	s.Send(http.MethodGet, "/metrics", http.Header{"Authorization": {"Bearer guess"}}, nil).Is(http.StatusUnauthorized, "!shelftalker_")
	s.Send(http.MethodGet, "/metrics", http.Header{"Authorization": {"Bearer watcher"}}, nil).Is(http.StatusOK,
		"shelftalker_displays_total 6", `shelftalker_refreshes_total{cause="view",outcome="changed"} 1`, "shelftalker_wait_seconds_count 1",
		`shelftalker_copy_age_seconds_bucket{le="60"} 4`, "shelftalker_breaker_state 0", "shelftalker_queue_depth",
		"shelftalker_supplier_failures_total 0", "shelftalker_supplier_latency_seconds_count")
}

func TestWaitingConnectionsAreBounded(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBN(1))
	watched := fmt.Sprintf("%s.%d", rig.ISBN(1), s.clock.Now().UnixMicro())
	s.Get("/live?books=nonsense").Is(http.StatusBadRequest)

	statuses := make(chan int)
	for range 201 {
		go func() {
			if page, err := s.Try(http.MethodGet, "/live?books="+watched, nil, nil); err != nil || strings.Contains(page.Body, "Book 1") {
				statuses <- 0
			} else {
				statuses <- page.Status
			}
		}()
	}
	rig.Equal(t, "the first to be answered", <-statuses, http.StatusTooManyRequests)
	go s.stop() // which must not wait for them
	for range 200 {
		rig.Equal(t, "a watcher", <-statuses, http.StatusOK)
	}
}

func TestStaffAreToldWhenAWebShopSendsErrorsInPlaceOfNotices(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		s = s.startServer(settings{
			"WEBHOOK_SECRET": "secret",
			"supplier.yaml":  "offers: woocommerce\nwoocommerce: { url: " + strconv.Quote(s.supplier.URL) + ", key: a-key, secret: a-secret }\n",
		})
		staff := s.editor()
		notify := func(body string) *rig.Page {
			mac := hmac.New(sha256.New, []byte("secret"))
			mac.Write([]byte(body))
			header := http.Header{"X-Wc-Webhook-Topic": {"product.updated"}, "X-Wc-Webhook-Signature": {base64.StdEncoding.EncodeToString(mac.Sum(nil))}}
			s.Send(http.MethodPost, "/webhooks/books", header, []byte(body)).Is(http.StatusOK)
			return staff.Get("/admin")
		}
		const refusal = `{"code": "woocommerce_rest_cannot_view", "message": "Sorry, you cannot view this resource.", "data": {"status": 401}}`
		notify(refusal).Is(http.StatusOK, "change notices are broken", "webhook").Form(".dismiss").Press("").Is(http.StatusOK, "!are broken")
		notify(refusal).Is(http.StatusOK, "are broken")
		notify(fmt.Sprintf(`{"id": 7, "sku": "%s"}`, rig.ISBN(1))).Is(http.StatusOK, "!are broken")
	})
}
