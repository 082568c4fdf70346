package seeders

import (
	"context"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
)

// writeEventsAndPages adds two events that are coming, one that is past, and two pages.
func (s *seeder) writeEventsAndPages(ctx context.Context, now time.Time) error {
	s.clock = now.Add(-20 * config.Day)
	event := func(days, hour int) models.Event {
		start := now.UTC().Truncate(config.Day).AddDate(0, 0, days).Add(time.Duration(hour) * time.Hour)
		return models.Event{Start: &start, End: new(start.Add(90 * time.Minute))}
	}
	ghosts, err := s.picks(demoPick{"antiquary", "We begin with *Oh, Whistle*, and see who is still there afterwards."}, demoPick{ID: "christmas-carol"})
	if err != nil {
		return err
	}
	for _, content := range []models.Content{
		{
			Kind: models.KindEvent, Title: "Ghost stories by candlelight (demo)", Event: event(9, 19), Picks: ghosts,
			Intro: "We lock the door, put out the lights and read aloud. Bring a cushion, and somebody to walk home with.",
		},
		{Kind: models.KindEvent, Title: "Story time for under-fives (demo)", Event: event(16, 10), Intro: "Three picture books and a song. Grown-ups may join in the noises."},
		{Kind: models.KindEvent, Title: "The book group meets Middlemarch (demo)", Event: event(-12, 18), Intro: "Those who had finished it were asked not to look smug."},
		{
			Kind: models.KindPage, Title: "School orders", LinkedIn: models.InFooter,
			Intro: "This page is demo text, and so is the offer.\n\n## Class sets\n\nTell us the title and the number of copies, and we deliver by bicycle.\n\n" +
				"- A tenth off from 20 copies\n- An invoice, payable in 30 days\n- [Ask us for any book](/request)",
		},
		{
			Kind: models.KindPage, Title: "Legal notice", LinkedIn: models.InFooter,
			Intro: "The Demo Bookshop does not exist. A real shop names its owner, its address and its registration here.",
		},
	} {
		content.PublishedAt = new(s.clock)
		if _, err := s.store.SavePost(ctx, models.Edit{By: "The front counter (demo)", Content: content}); err != nil {
			return err
		}
	}
	return nil
}
