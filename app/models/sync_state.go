package models

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// SyncKind names one of the two lists that are read from a source.
type SyncKind string

// The kinds.
const (
	SyncFeed SyncKind = "feed" // what has changed; one reading of it is a poll
	SyncPass SyncKind = "pass" // every book; one reading of it is a pass
)

// SyncState is how far the source's feed and its whole list have been read. All servers and commands share it, and take
// turns to read one page each. Package booksync makes the decisions. Its JSON is stored, so fields cannot be renamed.
type SyncState struct {
	Source     string    // identifies the source; the state of another is discarded
	Turn       int64     // rises with each lease, so that a holder which has lost its lease can store nothing
	LeaseUntil time.Time // the lease is on the next page of either kind
	NextCallAt time.Time // keeps all readers together to the source's pace
	LastKind   SyncKind
	Feed       FeedState
	Pass       PassState
}

// Reading is the progress through one list.
type Reading struct {
	Wanted         bool      // a reading is due whatever the time
	Began          time.Time // zero unless a reading is under way
	Cursor         string    // of the next page; "" for the first
	Pages          int       // stored so far
	Records, Total int       // what the source has sent so far, and how much it says that there is; 0 if it does not say
	CursorFailures int       // of the next page. Unlike Failures, it is kept when staff ask for another try
	StalePages     int       // the latest pages that brought no new book

	Failures int // since the reading last got further than before
	Furthest int // the most pages that any attempt has stored
	RetryAt  time.Time
	Error    string // of the last failure, in the shop's language

	LastBegan, LastEnded time.Time // of the last complete reading
}

// FeedState is the position in the feed.
type FeedState struct {
	Reading
	Since time.Time // the poll asks for changes after this, by the source's clock
	Clock time.Time // the source's clock at the first page of the poll
	// Lag is how far the dates that the source gives its changes may be behind that clock. Until LagSeen, it is only assumed.
	Lag     time.Duration
	LagSeen bool
	// LookBack is how far back the feed is asked when its position is in doubt. It shrinks if the source refuses that.
	LookBack time.Duration
	// Shifted means that a book was on two pages of this poll, so another may have slipped between them. The next poll
	// then reads the same time again, with Rereading set.
	Shifted, Rereading bool

	FollowedSince time.Time // the feed has been read without a gap since then
	Refetch       bool      // the posts' copies from before that have yet to be fetched again
	Started       time.Time // of the first poll
	Days          []FeedDay // the latest 30 on which something was counted, oldest first
}

// FeedDay counts one UTC day's changes of price or stock status, among the shop's books.
type FeedDay struct {
	Day              string
	Reported, Missed int
}

// PassState is the progress of the reading of the whole list.
type PassState struct {
	Reading
	AllRead        bool // every page is stored, and the books that were on none remain to be dealt with
	WholeStock     bool // whole_stock was on when this pass began
	LastWholeStock bool // the same, for the last complete pass
	Counts         PassCounts
	Last           PassCounts // of the last complete pass
}

// PassCounts is what a pass has found.
type PassCounts struct {
	Calls, Books, New, Changed int
	Absent                     int    // books that had an offer, and were on no page
	Unreadable                 int    // books whose entry could not be read
	FirstUnreadable            string // which, and why
}

// Reading returns the progress of one kind.
func (s *SyncState) Reading(kind SyncKind) *Reading {
	if kind == SyncFeed {
		return &s.Feed.Reading
	}
	return &s.Pass.Reading
}

// Failing reports that a reading has failed too often for that to be chance.
func (r Reading) Failing() bool { return r.Failures >= 3 }

const feedDays = 30

func (f *FeedState) count(now time.Time, reported, missed int) {
	if reported+missed == 0 {
		return
	}
	if day := now.Format(time.DateOnly); len(f.Days) == 0 || f.Days[len(f.Days)-1].Day < day {
		f.Days = append(f.Days[max(0, len(f.Days)+1-feedDays):], FeedDay{Day: day})
	}
	f.Days[len(f.Days)-1].Reported += reported
	f.Days[len(f.Days)-1].Missed += missed
}

// Totals returns how many changes the feed has reported in the last 30 days, and how many it was found to have missed.
func (f FeedState) Totals(now time.Time) (reported, missed int) {
	for _, day := range f.Days {
		if day.Day > now.AddDate(0, 0, -feedDays).Format(time.DateOnly) {
			reported, missed = reported+day.Reported, missed+day.Missed
		}
	}
	return reported, missed
}

// syncState is the single row that holds the SyncState.
type syncState struct {
	ID    int       `gorm:"primaryKey;autoIncrement:false"`
	State SyncState `gorm:"serializer:json"`
}

// SyncState returns the stored state; the zero value if nothing has been read yet.
func (s *Store) SyncState(ctx context.Context) (SyncState, error) { return readSyncState(s.read(ctx)) }

func readSyncState(conn *gorm.DB) (SyncState, error) {
	var row syncState
	_, err := db.Found(conn.Take(&row).Error)
	return row.State, err
}

// UpdateSyncState changes the state in a transaction, and returns the result. If change fails, nothing is stored.
func (s *Store) UpdateSyncState(ctx context.Context, change func(*SyncState) error) (state SyncState, err error) {
	err = s.write(ctx, func(t *tx) error {
		state, err = t.updateSyncState(change)
		return err
	})
	return state, err
}

// updateSyncState also deletes the pages of a reading that has ended or begun again.
func (t *tx) updateSyncState(change func(*SyncState) error) (SyncState, error) {
	state, err := readSyncState(t.DB)
	if err != nil {
		return state, err
	}
	before := state
	before.Feed.Days = slices.Clone(state.Feed.Days)
	if err := change(&state); err != nil || sameJSON(before, state) {
		return state, err
	}
	t.Announce(db.JobSync)
	for _, kind := range []SyncKind{SyncFeed, SyncPass} {
		if before.Reading(kind).Pages > 0 && state.Reading(kind).Pages == 0 {
			if err := t.Delete(&SyncPage{}, "kind = ?", kind).Error; err != nil {
				return state, err
			}
		}
	}
	return state, t.Upsert(&syncState{1, state})
}

// ErrTurnLost means that another server has taken the lease on the source's next page.
const ErrTurnLost = Refusal("another server is reading from the source")

// inTurn is updateSyncState for the holder of a lease.
func (t *tx) inTurn(turn int64, change func(*SyncState) error) error {
	_, err := t.updateSyncState(func(state *SyncState) error {
		if state.Turn != turn {
			return ErrTurnLost
		}
		return change(state)
	})
	return err
}

// FailTurn counts a failed call, and changes the state if the lease is still held.
func (s *Store) FailTurn(ctx context.Context, turn int64, change func(*SyncState)) error {
	return s.write(ctx, func(t *tx) error {
		return t.inTurn(turn, func(state *SyncState) error {
			change(state)
			return t.countCall(true)
		})
	})
}

// SyncPage records one stored page of a reading that is under way.
type SyncPage struct {
	Kind     SyncKind `gorm:"primaryKey"`
	Number   int      `gorm:"primaryKey;autoIncrement:false"`
	NextHash string   // of the cursor that it gave
	ISBNs    string   `gorm:"column:isbns"` // separated by spaces
}

// SyncPages returns the pages of the present reading, from a number on.
func (s *Store) SyncPages(ctx context.Context, kind SyncKind, from int) (pages []SyncPage, err error) {
	err = s.read(ctx).Order("number").Find(&pages, "kind = ? AND number >= ?", kind, from).Error
	return pages, err
}
