package models

import (
	"context"
	"slices"
	"strconv"
	"sync"

	"shelftalker/app/book"
)

// Topic names something that a write changed.
type Topic string

const (
	// TopicPublished is any change of the words that visitors can see.
	TopicPublished Topic = "published"
	// TopicEverything stands in for changes that were missed, or too many to list.
	TopicEverything Topic = "everything"

	topicProbe Topic = "probe"
)

// BookTopic is a change of a book's copy.
func BookTopic(isbn book.ISBN) Topic { return Topic("book:" + isbn) }

// PostTopic is any change of a post's row, its copies included.
func PostTopic(id int64) Topic { return Topic("post:" + strconv.FormatInt(id, 10)) }

// TextTopicPrefix and a post's id name a change of what the post can be found by.
const TextTopicPrefix = "text:"

func textTopic(id int64) Topic { return Topic(TextTopicPrefix + strconv.FormatInt(id, 10)) }

// counter numbers the changes. An auto-increment id would not do: those commit out of order.
type counter struct {
	Name  string `gorm:"primaryKey"`
	Value int64
}

type change struct {
	Seq    int64   `gorm:"primaryKey;autoIncrement:false"`
	Topics []Topic `gorm:"serializer:json"`
}

// feed hands changes to this process's listeners.
type feed struct {
	mu        sync.Mutex
	seen      int64
	listeners []func([]Topic)
	changed   chan struct{}
}

// OnChange calls listen, which must be quick, for this server's writes as they commit and for others' as they are polled.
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

// PollChanges learns what other servers and commands have written.
func (s *Store) PollChanges(ctx context.Context) error {
	s.feed.mu.Lock()
	seen := s.feed.seen
	s.feed.mu.Unlock()

	// Reading from the last change seen shows whether it is still there. If not, the
	// log was pruned past it, or the whole database was put back to an earlier day.
	var changes []change
	if err := s.read(ctx).Where("seq >= ?", seen).Order("seq").Find(&changes).Error; err != nil {
		return err
	}
	unbroken := seen == 0 && (len(changes) == 0 || changes[0].Seq == 1) || len(changes) > 0 && changes[0].Seq == seen
	if !unbroken {
		var last counter
		if err := s.read(ctx).Take(&last).Error; err != nil {
			return err
		}
		changes = []change{{Seq: last.Value, Topics: []Topic{TopicEverything}}}
	}

	s.feed.mu.Lock()
	defer s.feed.mu.Unlock()
	for _, c := range changes {
		if c.Seq > s.feed.seen || !unbroken {
			s.feed.seen = c.Seq
			s.feed.publish(c.Topics)
		}
	}
	return nil
}

// publishOwn leaves seen alone when another server wrote in between: the next poll must still read that.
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
