package booksync

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/config"
)

// The position in the feed, FeedState.Since, is a time by the source's clock. A poll asks for all changes since then.
//
// Say that the feed is polled every minute, and the source answers a poll's first page at 10:00:00. With no lag (see learnLag), the
// next poll asks for the changes since 09:59:00, which is that time less an overlap. The position moves only after a poll's last
// page, so changes that share a timestamp cannot be lost between two pages.

const (
	// firstLookBack is how far back the first poll asks. It is longer than a clock is likely to be wrong by.
	firstLookBack = config.Day
	// Polls overlap, because a change dated 09:59:58 may not appear in the feed until 10:00:03. The overlap is the interval between
	// polls, kept within these bounds.
	minOverlap, maxOverlap = 10 * time.Second, 2 * time.Minute
)

// placeFeed gives the feed a position, if it has none or has not been read for too long.
func placeFeed(feed *models.FeedState, now time.Time) {
	if feed.Since.IsZero() || now.Sub(feed.Since) > models.MaxFeedGap {
		restart(&feed.Reading)
		lookBack(feed, firstLookBack, now)
		feed.Started = now
	}
}

// lookBack sets the position to length before now. now is by this server's clock, which may differ from the source's, so only the
// later half is trusted: after looking back 24 hours, the feed counts as followed for the last 12. The posts' copies that are older
// than that are fetched again when the poll ends.
func lookBack(feed *models.FeedState, length time.Duration, now time.Time) {
	feed.Since = now.Add(-length - seenLag(feed))
	feed.LookBack = length
	feed.LastBegan = time.Time{}
	feed.FollowedSince, feed.Refetch = now.Add(-length/2), true
	if !feed.LagSeen {
		feed.Lag = length
	}
}

func seenLag(feed *models.FeedState) time.Duration {
	if feed.LagSeen {
		return feed.Lag
	}
	return 0
}

// learnLag lowers feed.Lag, which is how far the dates of changes may be behind the dates of replies. The two may come from
// different machines. If a reply dated 10:00:00 has a change dated 09:59:40, the clock that dates changes is at most 20 seconds
// behind, so a Lag above 20 seconds falls to that.
func learnLag(feed *models.FeedState, page bookapi.Page, clock time.Time) {
	switch {
	case page.Records == 0:
	case page.Newest.After(feed.Since.Add(-maxOverlap)): // a source may round the position down
		feed.Lag = max(0, min(feed.Lag, clock.Sub(page.Newest)))
		feed.LagSeen = true
	case !feed.LagSeen: // the changes have no dates, or not those that the feed goes by
		feed.Lag = 0
	}
}

// advanceFeed learns from a stored page what time it is at the source, and after the last page moves the position. missed
// means that the feed has just been found to have left a change out.
func (s *Syncer) advanceFeed(feed *models.FeedState, page bookapi.Page, stored models.SourcePage, missed bool) {
	if feed.Pages == 1 {
		// A slow answer may have been put together long before it was dated.
		feed.Clock = cmp.Or(page.Clock, s.Store.Now()).Add(-s.Store.Now().Sub(stored.Asked))
	}
	learnLag(feed, page, cmp.Or(page.Clock, stored.Asked))
	feed.Shifted = feed.Shifted || slices.ContainsFunc(stored.Books, func(r models.Reported) bool { return r.Repeated })
	if page.Next != "" {
		return
	}
	since := s.nextPosition(feed, missed)
	// A book on two pages means that the list shifted during the poll, and another book may have been skipped. So keep the position
	// and read the same period again, but only once, because some feeds always repeat books.
	feed.Rereading = feed.Shifted && !feed.Rereading
	feed.Shifted = false
	if !feed.Rereading || since.Before(feed.Since) {
		feed.Since = since
	}
	end(&feed.Reading, s.Store.Now())
}

// nextPosition returns where the next poll should begin, once a poll's last page has been read.
func (s *Syncer) nextPosition(feed *models.FeedState, missed bool) time.Time {
	overlap := min(max(s.pollEvery(), minOverlap), maxOverlap)
	since := feed.Clock.Add(-feed.Lag - overlap)
	if !feed.LastBegan.IsZero() && since.Before(feed.Since.Add(-maxOverlap)) {
		// The source's clock has been put back, so this poll asked for changes after a time that the source has not reached. Poll
		// again at once, and go back far enough to cover the time since the previous poll.
		since = since.Add(-feed.Began.Sub(feed.LastBegan))
		feed.Wanted = true
	}
	if missed && feed.Lag < feed.LookBack {
		// The cause may be a clock that has fallen behind, so look back, and learn the lag anew.
		since = since.Add(feed.Lag - feed.LookBack)
		feed.Lag = feed.LookBack
		feed.LagSeen = false
	}
	return since
}
