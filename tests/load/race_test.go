//go:build linux

package load

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"syscall"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/database"
	"shelftalker/internal/orders"
	"shelftalker/tests/rig"
)

// raceForCopies lets 16 visitors on two servers race for two copies, each with a double click. One server is killed as soon
// as anybody has an answer, and its visitors send their forms again to the other.
func raceForCopies(s *shopUnderLoad) {
	const racers, copies = 16, 2
	s.races++
	isbn := rig.ISBN(90_000 + s.races)
	db, err := database.Open(s.t.Context(), s.db.URL, s.db.Dir)
	rig.Check(s.t, err)
	defer database.Close(db) //nolint:errcheck // closed now, because a later fault would break its connections
	store, err := models.NewStore(s.t.Context(), db, time.Now)
	rig.Check(s.t, err)
	// Stock that staff entered needs no supplier, which an earlier fault may have left paused.
	rig.Check(s.t, store.CorrectBook(s.t.Context(), isbn, models.Correction{Offer: book.Offer{Stock: book.InStock, Count: copies}}))
	_, err = store.SavePost(s.t.Context(), models.Edit{Content: models.Content{Title: "Race", Picks: []models.Pick{{ISBN: isbn}}, PublishedAt: new(store.Now())}})
	rig.Check(s.t, err)

	second := s.shop.server().start()
	servers, kill := []*rig.Client{s.server.client(), second.client()}, sync.OnceFunc(func() { _ = second.stop(syscall.SIGKILL) })
	var race sync.WaitGroup
	var answers [racers][2]string
	for n := range racers {
		header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "X-Forwarded-For": {fmt.Sprintf("10.200.%d.%d", s.races, n)}}
		form := url.Values{"token": {rand.Text()}, "name": {"Racer"}, "contact": {fmt.Sprintf("racer-%d-%d@home.example", s.races, n)}}
		for click := range 2 {
			race.Go(func() {
				send := func(server int) (*rig.Page, error) {
					return servers[server].Try(http.MethodPost, "/books/"+string(isbn)+"/reserve", header, []byte(form.Encode()))
				}
				page, err := send(n % 2)
				kill()
				if err != nil {
					page, err = send(0)
				}
				switch {
				case err != nil:
					s.t.Errorf("racer %d: %v", n, err)
				case page.Find("[data-kind=shelf]").Length() == 1:
					answers[n][click] = "won"
				case !strings.Contains(page.Body, "Shall we order one"):
					s.t.Errorf("racer %d got %d: %s", n, page.Status, page.Words("main"))
				}
			})
		}
	}
	race.Wait()
	winners := 0
	for n, clicks := range answers {
		rig.Equal(s.t, fmt.Sprint("the second click of racer ", n), clicks[1], clicks[0])
		if clicks[0] == "won" {
			winners++
		}
	}
	stored, err := store.OrderStore().Search(s.t.Context(), orders.Search{ISBN: isbn}, 1, 2*racers)
	rig.Check(s.t, err)
	rig.Equal(s.t, "visitors who were promised a copy", winners, copies)
	rig.Equal(s.t, "reservations stored", len(stored.Items), copies)
	servers[0].CloseIdleConnections()
}
