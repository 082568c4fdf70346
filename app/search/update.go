package search

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

const (
	// booksInStep bounds the memory and the time of one transaction.
	booksInStep   = 20_000
	changesInRead = 10
)

// progress is how far the index has got. It is saved in the same transaction as each step's rows, so that any process
// can go on from it.
type progress struct {
	Position db.LogPosition // the changes up to here have been taken in, or will be by the scan
	Scanning bool           // every book is being read, in order
	After    book.ISBN      // the last book scanned
	Complete bool           // a scan has ended at least once
	Articles []string
	Version  int64 // rises when a list may have changed
}

// step is one transaction of an update.
type step struct {
	writer
	progress
	index    *Index
	now      time.Time
	newWords map[string]bool
}

// catchUp takes steps until there is nothing left to take in.
func (x *Index) catchUp(ctx context.Context) error {
	db, err := x.database()
	if err != nil {
		return err
	}
	for more := true; more && err == nil; {
		more, err = x.takeStep(ctx, db)
	}
	if x.busy.Load() && err == nil {
		_, err = db.writer.ExecContext(ctx, "PRAGMA shrink_memory") // the large cache is needed only for many changes
	}
	x.discardIfDamaged(db, err)
	return err
}

// takeStep holds the index's lock while it reads the shop. Otherwise a slower process could overwrite newer rows.
func (x *Index) takeStep(ctx context.Context, db *database) (more bool, err error) {
	tx, err := db.writer.BeginTx(ctx, nil)
	if err != nil {
		return false, err
	}
	defer tx.Rollback() //nolint:errcheck // it fails after Commit
	s := &step{writer: writer{ctx: ctx, tx: tx, statements: map[string]*sql.Stmt{}}, index: x, now: x.Store.Now(), newWords: map[string]bool{}}
	var before []byte
	if err := tx.QueryRow("SELECT state FROM progress").Scan(&before); err != nil {
		return false, err
	}
	if err := json.Unmarshal(before, &s.progress); err != nil {
		return false, err
	}
	x.complete.Store(s.Complete)

	if s.Scanning {
		more, err = true, s.scan()
	} else {
		more, err = s.followLog()
	}
	if err != nil {
		return false, err
	}
	if len(s.newWords) > 0 {
		s.exec("INSERT OR IGNORE INTO words (word) SELECT value FROM json_each(?)", list(slices.Sorted(maps.Keys(s.newWords))))
	}
	if after, _ := json.Marshal(s.progress); !bytes.Equal(before, after) { // it has only numbers and strings
		s.exec("UPDATE progress SET state = ?", after)
	}
	var recheckAt sql.NullInt64
	if err := cmp.Or(s.err, tx.QueryRow("SELECT MIN(recheck) FROM books WHERE recheck > 0").Scan(&recheckAt), x.readHas(tx)); err != nil {
		return false, err
	}
	if err := tx.Commit(); err != nil {
		return false, err
	}
	x.recheckAt.Store(recheckAt.Int64)
	x.complete.Store(s.Complete)
	x.announce(s.Version)
	return more, nil
}

// announce tells the listeners if the version is new to them, whichever process raised it.
func (x *Index) announce(version int64) {
	x.mu.Lock()
	listeners, changed := x.listeners, version != x.version
	x.version = version
	x.mu.Unlock()
	for _, listen := range listeners {
		if changed {
			listen()
		}
	}
}

// followLog takes in the next changes of the shop's log.
func (s *step) followLog() (more bool, err error) {
	if !s.Complete || !slices.Equal(s.Articles, s.index.articles()) {
		return true, s.startScan()
	}
	books, err := selectColumn[bookID](s.ctx, s.tx, "SELECT id FROM books WHERE recheck > 0 AND recheck <= ?", s.now.UnixMicro())
	if err != nil {
		return false, err
	}
	var posts []int64
	for more = true; more && len(books) < booksInStep; {
		topics, position, err := s.index.Store.DB().ReadLog(s.ctx, s.Position, changesInRead)
		if errors.Is(err, db.ErrLogLost) || slices.Contains(topics, db.TopicEverything) {
			return true, s.startScan()
		} else if err != nil {
			return false, err
		}
		more, s.Position = position != s.Position, position
		for _, topic := range topics {
			if isbn, ok := topic.Book(); ok {
				books = append(books, idOf(isbn))
			} else if id, ok := topic.PostText(); ok {
				posts = append(posts, id)
			}
		}
		if slices.Contains(topics, db.TopicStockUse) { // which changes what a supplier's "in stock" means
			isbns, err := s.index.Store.AllISBNs(s.ctx)
			books = append(books, idsOf(isbns)...)
			if err != nil {
				return false, err
			}
		}
	}
	picked, err := s.writePosts(distinct(posts))
	for chunk := range slices.Chunk(distinct(append(books, picked...)), booksInStep+booksInStep/2) {
		if err == nil {
			err = s.writeBooks(chunk)
		}
	}
	return more, err
}

// startScan begins to read everything again. Until it ends, the old rows go on answering.
func (s *step) startScan() (err error) {
	s.Scanning = true
	s.After = ""
	s.Articles = s.index.articles()
	s.Position, err = s.index.Store.DB().LogEnd(s.ctx)
	if err != nil {
		return err
	}
	stored, err := s.index.Store.AllPostIDs(s.ctx)
	if err != nil {
		return err
	}
	indexed, err := selectColumn[int64](s.ctx, s.tx, "SELECT id FROM posts")
	if err == nil {
		_, err = s.writePosts(distinct(append(stored, indexed...)))
	}
	return err
}

// scan reads the next books in order, and removes those in the same range that the shop no longer has.
func (s *step) scan() error {
	isbns, err := s.index.Store.ISBNsAfter(s.ctx, s.After, booksInStep)
	if err != nil {
		return err
	}
	from, to := bookID(-1), bookID(math.MaxInt64)
	if s.After != "" {
		from = idOf(s.After)
	}
	if len(isbns) == booksInStep {
		to = idOf(isbns[len(isbns)-1])
	}
	indexed, err := selectColumn[bookID](s.ctx, s.tx, "SELECT id FROM books WHERE id > ? AND id <= ? ORDER BY id LIMIT ?", from, to, booksInStep)
	if err != nil {
		return err
	}
	ids := distinct(append(idsOf(isbns), indexed...))
	if len(ids) < booksInStep {
		s.Scanning = false
		s.Complete = true
		s.Version++
	} else {
		ids = ids[:booksInStep]
		s.After = ids[booksInStep-1].isbn()
	}
	return s.writeBooks(ids)
}

func distinct[T cmp.Ordered](values []T) []T {
	slices.Sort(values)
	return slices.Compact(values)
}
