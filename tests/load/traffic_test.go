//go:build linux

package load

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// traffic is visitors, an editor, reservers and the supplier's notices, with a record of all that was acknowledged.
type traffic struct {
	views, failedViews, writes, refusedWrites atomic.Int64

	viewing sync.RWMutex // shared by the views that are under way

	mu           sync.Mutex
	edits        map[string]string // token: title
	reservations []string
	prices       map[book.ISBN]int64
	stops        []func()
}

func startTraffic(s *shop, server *process) *traffic {
	tr := &traffic{edits: map[string]string{}, prices: map[book.ISBN]int64{}}
	visitor, staff := server.client(), s.staff(server)
	write := func(client *rig.Client, path string, header http.Header, body []byte, landsAt string, record func()) {
		if page, err := client.Try(http.MethodPost, path, header, body); err != nil || page.Status != http.StatusOK || !strings.HasPrefix(page.Path, landsAt) {
			tr.refusedWrites.Add(1)
			return
		}
		tr.mu.Lock()
		defer tr.mu.Unlock()
		record()
		tr.writes.Add(1)
	}
	form := func(n int) http.Header {
		return http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "X-Forwarded-For": {fmt.Sprintf("10.0.%d.%d", n/256, n%256)}}
	}
	view := func(int) {
		tr.viewing.RLock()
		defer tr.viewing.RUnlock()
		if page, err := visitor.Try(http.MethodGet, "/posts/viewed", nil, nil); err != nil || !strings.Contains(page.Body, "Book 12") {
			tr.failedViews.Add(1)
		}
		tr.views.Add(1)
	}
	edit := func(n int) {
		token, title := rand.Text(), fmt.Sprint("Edit ", n)
		fields := url.Values{"token": {token}, "title": {title}, "action": {"save"}, "isbn": {string(rig.ISBN(1 + n%12)), string(rig.ISBN(13 + n%4))}}
		write(staff, "/admin/posts", form(n), []byte(fields.Encode()), "/admin/posts/", func() { tr.edits[token] = title })
	}
	reserve := func(n int) {
		token := rand.Text()
		fields := url.Values{"token": {token}, "order": {"true"}, "name": {"A. Reader"}, "contact": {fmt.Sprint(n, "@home.example")}}
		write(visitor, "/books/"+string(rig.ISBN(1))+"/reserve", form(n), []byte(fields.Encode()), "/reservations/", func() {
			tr.reservations = append(tr.reservations, token)
		})
	}
	notify := func(n int) { // of books that nobody views, so only a notice can bring their price
		isbn := rig.ISBN(13 + n%4)
		s.supplier.Set(isbn, "price", fmt.Sprint(100+n))
		header, body := rig.SignedNotice(s.t, time.Now(), isbn)
		write(visitor, "/webhooks/books", header, body, "/webhooks/", func() { tr.prices[isbn] = int64(100+n) * 100 })
	}
	tr.stops = []func(){
		keepDoing(s.t, 10*time.Millisecond, view), keepDoing(s.t, 10*time.Millisecond, view),
		keepDoing(s.t, 100*time.Millisecond, edit), keepDoing(s.t, 100*time.Millisecond, reserve), keepDoing(s.t, 50*time.Millisecond, notify),
	}
	return tr
}

// forgiveViews forgets the views that failed while the server was down, also those that have yet to be counted.
func (tr *traffic) forgiveViews() {
	tr.viewing.Lock()
	defer tr.viewing.Unlock()
	tr.failedViews.Store(0)
}

func (tr *traffic) checkNothingLost(t *testing.T, db rig.Database) {
	store, err := models.NewStore(t.Context(), db.Open(t), time.Now)
	rig.Check(t, err)
	for token, title := range tr.edits {
		if post, err := store.PostByToken(t.Context(), token); err != nil || post.Title != title || len(post.Books) != 2 {
			t.Errorf("%s was lost: %v", title, err)
		}
	}
	for _, token := range tr.reservations {
		_, err := store.OrderStore().OrderByToken(t.Context(), token)
		rig.Check(t, err)
	}
	for isbn, price := range tr.prices {
		rig.Eventually(t, "the last notice for "+string(isbn)+" is acted on", func() bool {
			b, err := store.Book(t.Context(), isbn)
			return err == nil && b.Offer.Price.Minor >= price
		})
	}
	outdated, err := store.OutdatedPosts(t.Context())
	rig.Check(t, err)
	rig.Equal(t, "posts that differ from their rebuild", len(outdated), 0)
	rig.Equal(t, "every kind of write was acknowledged", min(len(tr.edits), len(tr.reservations), len(tr.prices)) > 0, true)
}
