package pagecache

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"shelftalker/internal/db"
)

func TestWhenAPageIsRebuiltAndWhenAnOutdatedOneIsServed(t *testing.T) {
	cache, builds := New[int](1<<20, time.Now), 0
	var during func() error
	get := func() string {
		page, err := cache.Get(t.Context(), "page", func(context.Context) (Built[int], error) {
			builds++
			return Built[int]{Page: builds, Topics: []db.Topic{"book:a"}}, during()
		})
		if err != nil {
			return err.Error()
		}
		return fmt.Sprint(page)
	}
	works, fails := func() error { return nil }, func() error { return errors.New("away") }
	races := func() error {
		cache.Drop([]db.Topic{"book:a"})
		return nil
	}
	for _, step := range []struct {
		name    string
		changed db.Topic
		during  func() error
		want    string
	}{
		{"first view", "", works, "1"},
		{"another book changes", "book:b", works, "1"},
		{"its book changes, and again during the build", "book:a", races, "2"},
		{"the build that raced was not kept", "", works, "3"},
		{"an old price beats no page", "book:a", fails, "3"},
		{"but words that were withdrawn do not", db.TopicPublished, fails, "away"},
		{"recovery", "", works, "6"},
	} {
		cache.Drop([]db.Topic{step.changed})
		during = step.during
		if get() != step.want {
			t.Errorf("%s: want %s after %d builds", step.name, step.want, builds)
		}
	}
}

func TestMemoryIsBounded(t *testing.T) {
	cache := New[int](100_000, time.Now)
	for n := range 5000 {
		if _, err := cache.Get(t.Context(), fmt.Sprint(n), func(context.Context) (Built[int], error) { return Built[int]{Bytes: 1000}, nil }); err != nil {
			t.Fatal(err)
		}
	}
	cache.pages.CleanUp()
	if cache.pages.EstimatedSize() > 100 {
		t.Errorf("%d pages of 1,000 bytes are kept in 100,000", cache.pages.EstimatedSize())
	}
}
