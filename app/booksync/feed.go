package booksync

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/config"
)

// The position in the feed is a time by the source's clock: that of its answer to the last complete poll, less an overlap. It
// stays the same for all the pages of a poll, so changes that share a timestamp are all within it.

const (
	// firstLookBack is how far back the first poll asks. It is longer than a clock is likely to be wrong by.
	firstLookBack = config.Day
	// Each poll asks again for the end of the time that the last one covered, because a source may store a change some time
	// after it dates it. The overlap is the interval, within these bounds.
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

// lookBack puts the position some time before now. That is by this server's clock, so only half of the time is relied on.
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

// learnLag lowers the lag. The web server that dates a reply may not be the machine that dates the changes, and the newest
// change on a page shows how far behind that machine can be at most.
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
	since := feed.Clock.Add(-feed.Lag - min(max(s.pollEvery(), minOverlap), maxOverlap))
	if !feed.LastBegan.IsZero() && since.Before(feed.Since.Add(-maxOverlap)) {
		// The source's clock has been put back, so this poll asked about its future. Ask again for the time since the last.
		since = since.Add(-feed.Began.Sub(feed.LastBegan))
		feed.Wanted = true
	}
	if missed && feed.Lag < feed.LookBack {
		// The cause may be a clock that has fallen behind, so look back, and learn the lag anew.
		since = since.Add(feed.Lag - feed.LookBack)
		feed.Lag = feed.LookBack
		feed.LagSeen = false
	}
	// Once only, because some feeds always repeat books.
	feed.Rereading = feed.Shifted && !feed.Rereading
	feed.Shifted = false
	if !feed.Rereading || since.Before(feed.Since) {
		feed.Since = since
	}
	end(&feed.Reading, s.Store.Now())
}
