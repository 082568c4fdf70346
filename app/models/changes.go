package models

import (
	"context"
	"slices"
	"sync"
)

// counter is the single row that holds the number of the latest change. Auto-increment ids cannot be used instead,
// because they may commit out of order, and a server that polls would then miss a change.
type counter struct {
	Name  string `gorm:"primaryKey"`
	Value int64
}

// change is a row of the change log: the topics of one transaction.
type change struct {
	Seq    int64   `gorm:"primaryKey;autoIncrement:false"`
	Topics []Topic `gorm:"serializer:json"`
}

// feed delivers changes to this process's listeners.
type feed struct {
	mu        sync.Mutex
	seen      int64 // all changes up to this number have been delivered
	listeners []func([]Topic)
	changed   chan struct{}
}

// OnChange registers a listener, which must return quickly. It is called when a write of this server commits, and
// when PollChanges finds a write of another.
func (s *Store) OnChange(listen func([]Topic)) {
	s.feed.mu.Lock()
	defer s.feed.mu.Unlock()
	s.feed.listeners = append(s.feed.listeners, listen)
}

// Changed returns a channel that is closed at the next change.
func (s *Store) Changed() <-chan struct{} {
	s.feed.mu.Lock()
	defer s.feed.mu.Unlock()
	return s.feed.changed
}

// PollChanges reads the changes that other servers and commands have made, and passes them to the listeners.
func (s *Store) PollChanges(ctx context.Context) error {
	s.feed.mu.Lock()
	seen := s.feed.seen
	s.feed.mu.Unlock()

	// The query includes the last change seen, to check that it still exists. If it does not, the log was pruned
	// past it or the database was restored to an earlier state, so changes may have been missed.
	var changes []change
	if err := s.read(ctx).Where("seq >= ?", seen).Order("seq").Find(&changes).Error; err != nil {
		return err
	}
	contiguous := seen == 0 && (len(changes) == 0 || changes[0].Seq == 1) || len(changes) > 0 && changes[0].Seq == seen
	if !contiguous {
		var last counter
		if err := s.read(ctx).Take(&last).Error; err != nil {
			return err
		}
		changes = []change{{Seq: last.Value, Topics: []Topic{TopicEverything}}}
	}

	if slices.ContainsFunc(changes, func(c change) bool { return (c.Seq > seen || !contiguous) && changesState(c) }) {
		if err := s.reloadState(ctx); err != nil {
			return err
		}
	}

	s.feed.mu.Lock()
	defer s.feed.mu.Unlock()
	for _, c := range changes {
		if c.Seq > s.feed.seen || !contiguous {
			s.feed.seen = c.Seq
			s.feed.publish(c.Topics)
		}
	}
	return nil
}

// publishOwn delivers a change that this server made. It does not advance seen if another server wrote in between,
// so that the next poll still reads that server's change.
func (f *feed) publishOwn(c change) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if c.Seq == f.seen+1 {
		f.seen = c.Seq
	}
	f.publish(c.Topics)
}

func (f *feed) publish(topics []Topic) {
	for _, listen := range f.listeners {
		listen(slices.Clip(topics))
	}
	close(f.changed)
	f.changed = make(chan struct{})
}

// reloadState reads what the Store keeps in memory: the StockState and the Menu. It must run before a change to them is
// passed to the listeners, so that the pages which they drop are not rebuilt from the old state.
func (s *Store) reloadState(ctx context.Context) error {
	s.reloading.Lock()
	defer s.reloading.Unlock()
	stock, err := s.ReadStockState(ctx)
	if err != nil {
		return err
	}
	posts, err := readEventsAndPages(s.read(ctx))
	if err == nil {
		s.stockState.Store(&stock)
		s.eventsAndPages.Store(&posts)
	}
	return err
}

func changesState(c change) bool {
	return slices.ContainsFunc(c.Topics, func(t Topic) bool { return t == TopicStockDate || t == topicPublication || t == TopicEverything })
}
