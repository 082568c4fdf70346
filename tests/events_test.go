package tests

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/emersion/go-ical"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

var inParis = settings{"site.yaml": "name: Mots\naddress: \"1 rue Haute\\nLille\"\ntime_zone: Europe/Paris\n"}

func newEvent(staff *rig.Client, title, day, start, end string) *rig.Form {
	return staff.Get("/admin/posts/new?kind=event").Form("#editor").Fill("title", title, "event_start_day", day, "event_start_time", start, "event_end_time", end)
}

// calendarAt reads a calendar with a parser that is not the library which wrote it, and checks the RFC's rules for lines and properties.
func (s *shop) calendarAt(path string) []ical.Event {
	s.t.Helper()
	page := s.Get(path).Is(http.StatusOK)
	rig.Equal(s.t, "type", page.Header.Get("Content-Type"), "text/calendar; charset=utf-8")
	for line := range strings.Lines(page.Body) {
		if !strings.HasSuffix(line, "\r\n") || len(line) > 77 || !utf8.ValidString(line) {
			s.t.Errorf("the line %q", line)
		}
	}
	calendar, err := ical.NewDecoder(strings.NewReader(page.Body)).Decode()
	rig.Check(s.t, err)
	rig.Check(s.t, ical.NewEncoder(&strings.Builder{}).Encode(calendar))
	return calendar.Events()
}

func propertiesOf(t testing.TB, event ical.Event, names ...string) string {
	var values []string
	for _, name := range names {
		value := event.Props.Get(name).Value
		if event.Props.Get(name).ValueType() == ical.ValueText {
			texts, err := event.Props.Get(name).TextList()
			rig.Check(t, err)
			value = strings.Join(texts, " UNESCAPED COMMA ")
		}
		values = append(values, value)
	}
	return strings.Join(values, "|")
}

func TestAnEventIsListedUntilItEnds(t *testing.T) {
	eachShop(t, inParis, func(t *testing.T, s *shop) {
		other, staff := s.startServer(nil), s.editor()
		s.publish("Picks", rig.ISBN(1))
		other.shows("/posts/picks", "Picks")
		other.Get("/posts/picks").Is(http.StatusOK, "!/events")
		newEvent(staff, "Draft night", "", "", "").Press("save").Is(http.StatusOK, "Saved as a draft")
		newEvent(staff, "Later night", "2026-03-20", "19:00", "21:00").Press("publish")
		form := newEvent(staff, "Poetry night", "2026-03-02", "19:00", "20:30").Fill("event_booking_url", "tickets.example/poetry", "intro", "Sonnets.", "find", string(rig.ISBN(2)))
		form.Press("find").Form("#editor").Press("publish").Is(http.StatusOK, "The event is published", "/events/poetry-night")

		other.shows("/events/poetry-night", "Book 2")
		other.catchUp()
		other.Get("/posts/picks").Is(http.StatusOK, `href="/events"`, "!events-")
		rig.Equal(t, "on the front page", other.Get("/").Words(".events h3, .featured h2, .card h3"), "Picks|Poetry night|Later night")
		page := other.Get("/posts/poetry-night").Is(http.StatusOK, "Monday 2 March 2026, 19:00 to 20:30", "Mots, 1 rue Haute, Lille", "https://tickets.example/poetry", "Book 2")
		rig.Equal(t, "its address", page.Path, "/events/poetry-night")
		var data map[string]any
		rig.Check(t, json.Unmarshal([]byte(page.Find(`[type="application/ld+json"]`).Text()), &data))
		rig.Equal(t, "schema.org", fmt.Sprintln(data["@type"], data["startDate"], data["endDate"], data["eventStatus"], data["location"]),
			"Event 2026-03-02T19:00:00+01:00 2026-03-02T20:30:00+01:00 https://schema.org/EventScheduled map[@type:Place address:1 rue Haute, Lille name:Mots]\n")
		for _, path := range []string{"/sitemap.xml", "/feed.xml", "/search?q=sonnets", "/search/suggest?q=poetry", bookPath(2)} {
			s.Get(path).Is(http.StatusOK, "/events/poetry-night", "!draft-night")
		}
		s.Get("/events/draft-night").Is(http.StatusNotFound)
		s.Get("/events/draft-night/event.ics").Is(http.StatusNotFound)
		s.Get("/events/picks/event.ics").Is(http.StatusNotFound)
		rig.Equal(t, "the admin's list", staff.Get("/admin/posts?status=event").Words("a.name"), "Poetry night|Later night|Draft night")

		s.clock.Advance(time.Date(2026, 3, 2, 19, 30, 0, 0, time.UTC).Sub(s.clock.Now()) - time.Second)
		rig.Equal(t, "a second before its end", other.Get("/events").Words("main h2, main h3"), "Coming up|Poetry night|Later night")
		other.Get("/").Is(http.StatusOK, "Poetry night")
		s.clock.Advance(time.Second)
		rig.Equal(t, "at its end", other.Get("/events").Words("main h2, main h3"), "Coming up|Later night|Past events|Poetry night")
		other.Get("/").Is(http.StatusOK, "!Poetry night")
		other.Get("/events/poetry-night").Is(http.StatusOK, "is over", "!Book a place")
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(2), nil)
		staff.Get("/admin").Is(http.StatusOK, "!sold out")
		s.Get("/events?page=2").Is(http.StatusNotFound)
	})
}

func TestTheCalendarKeepsItsIdsAndItsTimesAcrossAChangeOfTheClocks(t *testing.T) {
	eachShop(t, inParis, func(t *testing.T, s *shop) {
		staff := s.editor()
		rig.Equal(t, "events at first", len(s.calendarAt("/events.ics")), 0)
		title := `Tea, cake; and \ ` + strings.Repeat("é📚", 40)
		newEvent(staff, title, "2026-03-28", "19:00", "21:00").Fill("slug", "tea", "intro", "BEGIN:VEVENT\x07\nEND:VCALENDAR", "event_place", "The Hall, upstairs").Press("publish")
		newEvent(staff, "All night", "2026-03-28", "22:00", "06:00").Fill("event_end_day", "2026-03-29").Press("publish")
		newEvent(staff, "Summer", "2026-03-29", "19:00", "21:00").Press("publish")
		events := s.calendarAt("/events.ics")
		for i, want := range []string{"20260328T180000Z|20260328T200000Z", "20260328T210000Z|20260329T040000Z", "20260329T170000Z|20260329T190000Z"} {
			rig.Equal(t, "times", propertiesOf(t, events[i], "DTSTART", "DTEND"), want)
		}
		rig.Equal(t, "texts", propertiesOf(t, events[0], "SUMMARY", "LOCATION", "STATUS", "SEQUENCE", "URL"), title+"|The Hall, upstairs|CONFIRMED|0|"+s.Base+"/events/tea")
		s.Get("/events/all-night").Is(http.StatusOK, "Saturday 28 March 2026, 22:00, to Sunday 29 March 2026, 06:00")
		id := propertiesOf(t, events[0], "UID")
		rig.Equal(t, "the id gives the preview away", strings.Contains(strings.ToUpper(id), s.post(1).Token), false)

		editPost(staff, 1).Fill("title", "Tea", "slug", "no-tea", "event_cancelled", "1").Press("save")
		for _, path := range []string{"/events.ics", "/events/tea/event.ics"} {
			rig.Equal(t, path, propertiesOf(t, s.calendarAt(path)[0], "UID", "SUMMARY", "STATUS", "SEQUENCE"), id+"|Cancelled: Tea|CANCELLED|1")
		}
		s.Get("/events/tea").Is(http.StatusOK, "has been cancelled", "EventCancelled", "!Add to calendar")
		staff.Get("/admin/posts/1").Form("[action$=copy]").Press("").Form("#editor").Press("publish").Is(http.StatusUnprocessableEntity, "on which the event starts")
	})
}

func TestAnEventsMistakesAreRefusedAtTheirFields(t *testing.T) {
	eachShop(t, inParis, func(t *testing.T, s *shop) {
		staff := s.editor()
		for _, c := range [][4]string{
			{"event_start_time", "", "event_start_day", "both a day and a time"}, {"event_start_time", "02:30", "event_start_day", "clocks go forward"},
			{"event_end_time", "01:00", "event_end_time", "past midnight"},
			{"event_end_day", "2030-01-01", "event_end_day", "366 days"}, {"event_booking_url", "javascript:alert(1)", "event_booking_url", "whole web address"},
			{"event_start_day", "0026-03-20", "event_start_day", "four digits"}, {"event_place", strings.Repeat("x", 201), "event_place", "the limit is 200"},
		} {
			form := newEvent(staff, "Night", "2026-03-29", "19:00", "21:00").Fill(c[0], c[1])
			page := form.Press("publish").Is(http.StatusUnprocessableEntity)
			if got := page.Words("#" + c[2] + "-help"); !strings.Contains(got, c[3]) {
				t.Errorf("%s=%.20s: got %q, want %q", c[0], c[1], got, c[3])
			}
			rig.Equal(t, "values", page.Form("#editor").Fields.Encode(), form.Fields.Encode())
			form.Press("preview").Is(http.StatusOK, "Night", "!javascript:")
		}
	})
}

func TestAPageIsLinkedFromEveryPageAndStaysOutOfTheFeed(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		other, staff := s.startServer(nil), s.admin()
		s.publish("Picks", rig.ISBN(1))
		newPage := func(title, place string) *rig.Form {
			return staff.Get("/admin/posts/new?kind=page").Form("#editor").Fill("title", title, "linked_in", place, "intro", "Invoices in thirty days.")
		}
		links := func() string {
			return other.Get("/posts/picks").Words("header [href^='/pages']") + " / " + other.Get("/nowhere").Words("footer [href^='/pages']")
		}
		newPage("Unlinked", "").Press("publish")
		newPage("Draft", "header").Press("save")
		newPage("Later", "header").Fill("publish_day", "2026-03-03", "publish_time", "09:00").Press("schedule")
		newPage("Schools", "header").Press("publish")
		newPage("Legal", "footer").Press("publish")
		other.shows("/posts/picks", "Legal")
		rig.Equal(t, "links", links(), "Schools / Legal")
		s.clock.Advance(config.Day)
		rig.Equal(t, "links a day later", links(), "Later|Schools / Legal")

		s.Get("/pages/schools").Is(http.StatusOK, "Invoices", "!being chosen", "!0 books")
		s.Get("/sitemap.xml").Is(http.StatusOK, "/pages/unlinked", "!/pages/draft")
		s.Get("/search?q=invoices").Is(http.StatusOK, "/pages/unlinked")
		s.Get("/feed.xml").Is(http.StatusOK, "Picks", "!Schools")
		rig.Equal(t, "on the front page", s.Get("/").Words("main h2, main h3"), "Picks")

		editPost(staff, 5).Fill("title", "Teachers", "linked_in", "footer").Press("save")
		staff.Post("/admin/posts/6/trash", nil)
		s.clock.Eventually(t, "the other server's links follow", func() bool { return links() == "Later / Teachers" })

		saveSettings(staff, "", "newsletter_url", "letters.example/join", "social_links", "https://www.instagram.com/shop\nhttps://books.example/@shop")
		rig.Equal(t, "social links", s.Get("/").Is(http.StatusOK, "https://letters.example/join").Words("[rel=me]"), "Instagram|books.example")
		saveSettings(staff, "", "social_links", "https://www.instagram.com/shop/\nhttps://instagram.com/shop_kids?hl=en")
		rig.Equal(t, "two on one network", s.Get("/").Words("[rel=me]"), "Instagram (shop)|Instagram (shop_kids)")
		refused := settingsForm(staff, "", "social_links", "@shop").Press("save")
		rig.Equal(t, "a handle is refused", strings.Contains(problemAt(refused, "social_links"), "not a web address"), true)
	})
}

func TestAPostWithoutBooksDoesNotCountThem(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.save(models.Content{Title: "News", Byline: "The counter", PublishedAt: new(s.clock.Now())})
	s.publish("Picks", rig.ISBN(1))
	s.Get("/").Is(http.StatusOK, "News", "1 book", "!0 books")
	s.Get("/posts/news").Is(http.StatusOK, "2 March 2026", "!0 books")
}

func TestAnEventNeedsNoEndAndNoTimes(t *testing.T) {
	for name, c := range map[string]struct{ start, lastDay, shown, schema, calendar, over string }{
		"open":      {"19:00", "", "Friday 1 May 2026, 19:00", `"2026-05-01T19:00:00+02:00","endDate":"2026-05-01"`, "DTSTART:20260501T170000Z\r\nSUMMARY", "2026-05-01"},
		"all day":   {"", "", "Friday 1 May 2026", `"2026-05-01","endDate":"2026-05-01"`, "DTSTART;VALUE=DATE:20260501\r\nDTEND;VALUE=DATE:20260502", "2026-05-01"},
		"some days": {"", "2026-05-03", "Friday 1 May 2026 to Sunday 3 May 2026", `"2026-05-01","endDate":"2026-05-03"`, "DTEND;VALUE=DATE:20260504", "2026-05-03"},
	} {
		t.Run(name, func(t *testing.T) {
			eachShop(t, inParis, func(t *testing.T, s *shop) {
				form := newEvent(s.editor(), "Fair", "2026-05-01", c.start, "").Fill("event_end_day", c.lastDay).Press("publish").Is(http.StatusOK).Form("#editor")
				typed := form.Fields.Get("event_start_time") + form.Fields.Get("event_end_time") + form.Fields.Get("event_end_day")
				rig.Equal(t, "the form, opened again", typed, c.start+c.lastDay)
				rig.Equal(t, "in the list", s.Get("/events").Words("time"), c.shown)
				s.Get("/events/fair").Is(http.StatusOK, c.schema)
				s.Get("/events.ics").Is(http.StatusOK, c.calendar)
				rig.Equal(t, "events that another parser reads", len(s.calendarAt("/events.ics")), 1)
				rig.Equal(t, "it is over at midnight in Paris", s.post(1).Event.End.UTC().Format(time.DateTime), c.over+" 22:00:00")
			})
		})
	}
}
