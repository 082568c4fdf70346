package policy

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/counts"
)

// fullShortlist has been offered a shop in which book n has n views, in random order.
func fullShortlist(books int, now time.Time) *Shortlist[int] {
	var list Shortlist[int]
	for _, n := range rand.New(rand.NewPCG(1, 1)).Perm(books) {
		list.Set(n, State{RefreshedAt: now.Add(-config.Day), Views: Views{}.Add(float64(n), now)}, now)
	}
	return &list
}

func TestAShortlistStaysShortAndKeepsTheMostViewed(t *testing.T) {
	now := time.Now()
	list := fullShortlist(30_000, now)
	list.Set(29_998, State{RefreshedAt: now, Views: Views{}.Add(29_998, now)}, now)
	top := list.Top(2, ShopStats{}, now, func(c *Candidate[int]) bool { return c.Key == 29_997 })
	if list.Len() >= shortlistFull || len(top) != 2 || top[0].Key != 29_999 || top[1].Key != 29_996 {
		t.Errorf("%d books, led by %+v", list.Len(), top)
	}
}

func TestAnUnviewedBookTakesAPlaceThatWouldStayEmpty(t *testing.T) {
	now := time.Now()
	if top := fullShortlist(2, now).Top(5, ShopStats{}, now, func(*Candidate[int]) bool { return false }); len(top) != 2 || top[1].Key != 0 {
		t.Errorf("got %+v", top)
	}
}

func TestReportedChangesGiveTheTrueRate(t *testing.T) {
	for _, interval := range []time.Duration{2 * time.Second, 15 * time.Minute, config.Day} {
		random, previous := rand.New(rand.NewPCG(1, 2)), time.Unix(0, 0)
		var history []Observation
		for range 2000 {
			at := previous.Add(fromDays(random.ExpFloat64() / 0.5)).Truncate(interval).Add(interval)
			history, previous = append(history, Reported("", previous, at.Add(-interval), at)...), at
		}
		if got := fit(history); math.Abs(got.Changes/got.Days/0.5-1) > 0.07 {
			t.Errorf("polls every %s give %.3f changes a day, want 0.5", interval, got.Changes/got.Days)
		}
	}
}

func TestThePassIsAtThreeInTheShopsNight(t *testing.T) {
	paris, err := time.LoadLocation("Europe/Paris")
	if err != nil {
		t.Fatal(err)
	}
	for last, want := range map[string]string{
		"2026-03-01T00:30:00Z": "2026-03-01T02:00:00Z",
		"2026-03-01T02:00:00Z": "2026-03-02T02:00:00Z",
		"2026-03-28T12:00:00Z": "2026-03-29T01:00:00Z", // the clocks go forward
	} {
		at, _ := time.Parse(time.RFC3339, last)
		if got := NextPass(at, paris).UTC().Format(time.RFC3339); got != want {
			t.Errorf("after %s came %s, want %s", last, got, want)
		}
	}
}

func BenchmarkTopOf200000Books(b *testing.B) {
	for name, mostCopies := range map[string]int{"uncounted": 0, "counted": 8} {
		b.Run(name, func(b *testing.B) {
			now := time.Now()
			list := fullShortlist(200_000, now)
			for i := range list.books {
				list.books[i].Counts = counts.Book{}.With(counts.Stock{Copies: min(mostCopies, 1+i%8)})
			}
			for b.Loop() {
				list.Top(20, ShopStats{Hours: Hours{9, 8}}, now, func(*Candidate[int]) bool { return false })
			}
		})
	}
}
