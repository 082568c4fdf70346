package models_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/database"
	"shelftalker/internal/db"
	"shelftalker/tests/rig"
)

func openStore(t *testing.T, stored rig.Database) (*models.Store, *rig.Statements) {
	connection := stored.Open(t)
	statements := rig.Record(t, connection, false)
	store, err := models.NewStore(t.Context(), connection, rig.NewClock().Now)
	rig.Check(t, err)
	return store, statements
}

func TestUnchangedDataIsNotWritten(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		store, sql := openStore(t, stored)
		writes := func() string {
			var tables []string
			for _, statement := range sql.Take() {
				if words := strings.Fields(statement); words[0] != "SELECT" {
					tables = append(tables, words[slices.IndexFunc(words, func(w string) bool { return w == strings.ToLower(w) })])
				}
			}
			return strings.Join(tables, " ")
		}
		edit := models.Edit{Token: "token", Content: models.Content{Title: "Picks", Picks: []models.Pick{{ISBN: rig.ISBN(1)}}}}
		post, err := store.SavePost(t.Context(), edit)
		rig.Check(t, err)
		writes()

		edit.Version = post.Version
		_, err = store.SavePost(t.Context(), edit)
		rig.Check(t, err)
		rig.Equal(t, "writes for the same post", writes(), "")

		found := func(description string) {
			rig.Check(t, store.StoreDetails(t.Context(), map[book.ISBN]models.LookedUp{rig.ISBN(1): {Details: book.Details{Description: description}}}))
		}
		long := strings.Repeat("word ", 100)
		found(long)
		rig.Equal(t, "writes for new details", writes(), "books posts counters changes")
		found(long)
		rig.Equal(t, "writes for the same details", writes(), "")

		// MySQL 8 gives JSON back with its keys in another order and with spaces.
		rig.Check(t, stored.Open(t).Exec("UPDATE posts SET books = REPLACE(books, '\":', '\": ')").Error)
		rig.Check(t, store.CorrectBook(t.Context(), rig.ISBN(1), models.Correction{Details: book.Details{Description: long + "more"}}))
		rig.Equal(t, "writes for a change past what posts keep", writes(), "books counters changes")
	})
}

func TestOutdatedPostsFindsACorruptedBooksColumn(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		store, _ := openStore(t, stored)
		_, err := store.SavePost(t.Context(), models.Edit{Content: models.Content{Title: "Picks", Picks: []models.Pick{{ISBN: rig.ISBN(1), Note: "Right"}}}})
		rig.Check(t, err)
		rig.Check(t, stored.Open(t).Exec("UPDATE posts SET books = REPLACE(books, 'Right', 'Wrong')").Error)
		outdated, err := store.OutdatedPosts(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "outdated posts", fmt.Sprint(outdated), "[1]")
	})
}

func TestPollChangesReportsOtherServersWritesAndGaps(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		mine, _ := openStore(t, stored)
		theirs, _ := openStore(t, stored)
		var heard []db.Topic
		mine.DB().OnChange(func(topics []db.Topic) {
			heard = append(heard, slices.DeleteFunc(slices.Clone(topics), db.Topic.OnlyForSearch)...)
		})
		change := func(store *models.Store, n int) {
			rig.Check(t, store.CorrectBook(t.Context(), rig.ISBN(n), models.Correction{Details: book.Details{Title: "Title"}}))
		}
		change(theirs, 1)
		change(mine, 2)
		rig.Equal(t, "heard at once", fmt.Sprint(heard), fmt.Sprint([]db.Topic{db.BookTopic(rig.ISBN(2))}))
		rig.Check(t, mine.DB().PollChanges(t.Context()))
		rig.Equal(t, "the write that came before its own", slices.Contains(heard, db.BookTopic(rig.ISBN(1))), true)

		heard = nil
		change(theirs, 3)
		change(theirs, 4)
		rig.Check(t, stored.Open(t).Exec("DELETE FROM changes WHERE seq < 4").Error)
		for range 2 {
			rig.Check(t, mine.DB().PollChanges(t.Context()))
		}
		rig.Equal(t, "after a gap", fmt.Sprint(heard), "[everything]")
		rig.Check(t, mine.Prune(t.Context(), time.Hour))
	})
}

func TestMigrationsCanRunConcurrentlyAndRepeatedly(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		var servers sync.WaitGroup
		for range 4 {
			servers.Go(func() {
				if connection, err := database.Open(t.Context(), stored.URL, stored.Dir); err != nil {
					t.Error(err)
				} else if err := database.Close(connection); err != nil {
					t.Error(err)
				}
			})
		}
		servers.Wait()
		store, _ := openStore(t, stored)
		rig.Check(t, store.AddBooks(t.Context(), rig.ISBNs(2)))
		rig.Check(t, stored.Open(t).Exec("DELETE FROM goose_db_version WHERE version_id > 0").Error) // as if each had died before its last step
		store, _ = openStore(t, stored)
		isbns, err := store.AllISBNs(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "books", len(isbns), 2)
	})
}

func TestACoverIsDueAgainForANewPictureAndNotForANewSignature(t *testing.T) {
	store, _ := openStore(t, rig.SQLite(t))
	rig.Check(t, store.AddBooks(t.Context(), rig.ISBNs(1)))
	for _, step := range []struct {
		query string
		due   int
	}{{"v=1&Expires=1&Signature=a", 1}, {"v=1&Expires=2&Signature=b", 0}, {"v=2&Expires=3&Signature=c", 1}} {
		address := "https://covers.example/c.jpg?" + step.query
		result, err := store.AcquireLeases(t.Context(), models.LeaseRequest{Wants: []models.FetchRequest{{ISBN: rig.ISBN(1), Force: true}}})
		rig.Check(t, err)
		_, err = store.StoreFetched(t.Context(), []models.Fetched{{Lease: result.Leases[0], Book: &book.Book{Details: book.Details{CoverURL: address}}}}, false)
		rig.Check(t, err)
		due, err := store.ClaimCovers(t.Context(), 1)
		rig.Check(t, err)
		rig.Equal(t, "covers due after "+step.query, len(due), step.due)
		rig.Check(t, store.StoreCover(t.Context(), rig.ISBN(1), address, nil))
	}
}
