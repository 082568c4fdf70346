package db

import (
	"context"
	"slices"
	"sync"
)

// keptChanges is the length of the change log. A server that is further behind drops all its caches.
const keptChanges = 2000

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
func (d *DB) OnChange(listen func([]Topic)) {
	d.feed.mu.Lock()
	defer d.feed.mu.Unlock()
	d.feed.listeners = append(d.feed.listeners, listen)
}

// Notify passes topics to this process's listeners alone, for a change that is not in the database.
func (d *DB) Notify(topics ...Topic) {
	d.feed.mu.Lock()
	defer d.feed.mu.Unlock()
	d.feed.publish(topics)
}

// Changed returns a channel that is closed at the next change.
func (d *DB) Changed() <-chan struct{} {
	d.feed.mu.Lock()
	defer d.feed.mu.Unlock()
	return d.feed.changed
}

// PollChanges reads the changes that other servers and commands have made, and passes them to the listeners.
func (d *DB) PollChanges(ctx context.Context) error {
	d.feed.mu.Lock()
	seen := d.feed.seen
	d.feed.mu.Unlock()

	// The query includes the last change seen, to check that it still exists. If it does not, the log was pruned
	// past it or the database was restored to an earlier state, so changes may have been missed.
	var changes []change
	if err := d.Read(ctx).Where("seq >= ?", seen).Order("seq").Find(&changes).Error; err != nil {
		return err
	}
	missed := !continues(changes, seen)
	if missed {
		var last counter
		if err := d.Read(ctx).Take(&last).Error; err != nil {
			return err
		}
		changes = []change{{Seq: last.Value, Topics: []Topic{TopicEverything}}}
	}

	var topics []Topic
	for _, c := range changes {
		if c.Seq > seen || missed {
			topics = append(topics, c.Topics...)
		}
	}
	if err := d.reload(ctx, topics); err != nil {
		return err
	}

	d.feed.mu.Lock()
	defer d.feed.mu.Unlock()
	for _, c := range changes {
		if c.Seq > d.feed.seen || missed {
			d.feed.seen = c.Seq
			d.feed.publish(c.Topics)
		}
	}
	return nil
}

// continues reports whether the log, read from the number seen on, begins where it should.
func continues(changes []change, seen int64) bool {
	if len(changes) == 0 {
		return seen == 0
	}
	return changes[0].Seq == max(seen, 1)
}

func (d *DB) reload(ctx context.Context, topics []Topic) error {
	if d.options.Reload == nil {
		return nil
	}
	return d.options.Reload(ctx, topics)
}

// PruneChanges shortens the change log.
func (tx *Tx) PruneChanges() error {
	return tx.Delete(&change{}, "seq < (SELECT value FROM counters) - ?", keptChanges).Error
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
