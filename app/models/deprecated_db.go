package models

import (
	"context"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/throttle"
)

// These names have moved to internal/db and internal/throttle. They stay for programs that were written against a release.

// Topic names something that a write changed.
//
// Deprecated: this module uses internal/db.
type Topic = db.Topic

// The topics.
//
// Deprecated: this module uses internal/db.
const (
	TopicPublished  = db.TopicPublished
	TopicLabels     = db.TopicLabels
	TopicEverything = db.TopicEverything
	TopicStock      = db.TopicStock
	TopicStockDate  = db.TopicStockDate
	TopicStockUse   = db.TopicStockUse
	TopicSettings   = db.TopicSettings
	TextTopicPrefix = "text:"
)

// BookTopic means that a book's copy has changed.
//
// Deprecated: this module uses internal/db.
func BookTopic(isbn book.ISBN) Topic { return db.BookTopic(isbn) }

// PostTopic means that a post's row has changed.
//
// Deprecated: this module uses internal/db.
func PostTopic(id int64) Topic { return db.PostTopic(id) }

// TagTopic means that a published post has gained or lost a tag.
//
// Deprecated: this module uses internal/db.
func TagTopic(tag string) Topic { return db.TagTopic(tag) }

// BylineTopic means that a published post has gained or lost a byline.
//
// Deprecated: this module uses internal/db.
func BylineTopic(name string) Topic { return db.BylineTopic(name) }

// AuthorTopic means that a published post has gained or lost a book by an author.
//
// Deprecated: this module uses internal/db.
func AuthorTopic(name string) Topic { return db.AuthorTopic(name) }

// PickTopic means that a published post has gained or lost a book.
//
// Deprecated: this module uses internal/db.
func PickTopic(isbn book.ISBN) Topic { return db.PickTopic(isbn) }

// AffectsEveryPage reports whether a change may show on any page.
//
// Deprecated: this module uses internal/db.
func AffectsEveryPage(topics []Topic) bool { return db.AffectsEveryPage(topics) }

// OnChange registers a listener for the topics of every change.
//
// Deprecated: this module uses internal/db.
func (s *Store) OnChange(listen func([]Topic)) { s.db.OnChange(listen) }

// Changed returns a channel that is closed at the next change.
//
// Deprecated: this module uses internal/db.
func (s *Store) Changed() <-chan struct{} { return s.db.Changed() }

// PollChanges passes the changes of other servers to the listeners.
//
// Deprecated: this module uses internal/db.
func (s *Store) PollChanges(ctx context.Context) error { return s.db.PollChanges(ctx) }

// Check reports whether the database works.
//
// Deprecated: this module uses internal/db.
func (s *Store) Check(ctx context.Context) error { return s.db.Check(ctx) }

// SigningKey returns the shop's key for signing values that are sent to browsers.
//
// Deprecated: this module uses internal/db.
func (s *Store) SigningKey(ctx context.Context) ([]byte, error) { return s.db.SigningKey(ctx) }

// LogPosition is a place in the change log.
//
// Deprecated: this module uses internal/db.
type LogPosition = db.LogPosition

// ErrLogLost means that the change log no longer has a position.
//
// Deprecated: this module uses internal/db.
var ErrLogLost = db.ErrLogLost

// LogEnd returns the position of the latest change.
//
// Deprecated: this module uses internal/db.
func (s *Store) LogEnd(ctx context.Context) (LogPosition, error) { return s.db.LogEnd(ctx) }

// ReadLog returns the topics of up to limit changes after from, and the position of the last of them.
//
// Deprecated: this module uses internal/db.
func (s *Store) ReadLog(ctx context.Context, from LogPosition, limit int) ([]Topic, LogPosition, error) {
	return s.db.ReadLog(ctx, from, limit)
}

// Limit is a rate limit.
//
// Deprecated: this module uses internal/throttle.
type Limit = throttle.Limit

// CountAttempt counts an attempt against every limit, or returns how long to wait.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) CountAttempt(ctx context.Context, limits ...Limit) (time.Duration, error) {
	return throttle.Count(ctx, s.db, limits...)
}

// AttemptWait returns what CountAttempt would, and counts nothing.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) AttemptWait(ctx context.Context, limits ...Limit) (time.Duration, error) {
	return throttle.Wait(ctx, s.db, limits...)
}

// RefundAttempt undoes one CountAttempt.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) RefundAttempt(ctx context.Context, limits ...Limit) error {
	return throttle.Refund(ctx, s.db, 1, limits...)
}

// ResetAttempts sets a limit's count back to zero.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) ResetAttempts(ctx context.Context, limit Limit) error {
	return throttle.Reset(ctx, s.db, limit)
}

// Try is the former name of CountAttempt.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) Try(ctx context.Context, limits ...Limit) (time.Duration, error) {
	return s.CountAttempt(ctx, limits...)
}

// Forgive is the former name of RefundAttempt.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) Forgive(ctx context.Context, limits ...Limit) error {
	return s.RefundAttempt(ctx, limits...)
}

// ForgetTries is the former name of ResetAttempts.
//
// Deprecated: this module uses internal/throttle.
func (s *Store) ForgetTries(ctx context.Context, limit Limit) error {
	return s.ResetAttempts(ctx, limit)
}
