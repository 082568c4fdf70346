package models

import (
	"context"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// Copies is the JSON column posts.books. It is a Valuer because GORM skips serializers when it updates one column.
type Copies []book.Copy

// Value implements driver.Valuer.
func (c Copies) Value() (driver.Value, error) {
	if c == nil {
		return "[]", nil
	}
	text, err := json.Marshal(c)
	return string(text), err
}

// Scan implements sql.Scanner.
func (c *Copies) Scan(value any) error {
	*c = nil
	var text []byte
	switch value := value.(type) {
	case string:
		text = []byte(value)
	case []byte:
		text = value
	default:
		return fmt.Errorf("posts.books holds a %T, not JSON", value)
	}
	err := json.Unmarshal(text, c)
	for i, stored := range *c {
		if stored.EnteredAt.IsZero() { // release 1 stored a supplier's price of 0
			(*c)[i].Offer = stored.WithoutZeroPrice()
		}
	}
	return err
}

// BlurbLength is how much of a description a post keeps. The rest is on the book's page.
const BlurbLength = 280

// rebuildChunk bounds the posts held in memory at once.
const rebuildChunk = 100

// rebuildPostsWith rebuilds every post that contains one of the books.
func (t *tx) rebuildPostsWith(isbns []book.ISBN) error {
	if len(isbns) == 0 {
		return nil
	}
	var ids []int64
	if err := t.Model(&postBook{}).Where("isbn IN ?", isbns).Distinct().Pluck("post_id", &ids).Error; err != nil {
		return err
	}
	return t.rebuild(ids...)
}

// rebuild recomputes the column posts.books of the given posts, and is its only writer. It changes no other column,
// so that a refresh does not look like an edit.
func (t *tx) rebuild(ids ...int64) error {
	return eachOutdated(t.DB, ids, func(post *Post, built Copies) error {
		t.Announce(db.PostTopic(post.ID))
		if !slices.EqualFunc(post.Books, built, sameSearchText) {
			t.Announce(db.TextTopic(post.ID))
			if post.PublishedAt != nil {
				t.announceBooks(post.Books, built)
			}
		}
		return t.Exec("UPDATE posts SET books = ? WHERE id = ?", built, post.ID).Error
	})
}

func sameSearchText(a, b book.Copy) bool {
	return a.ISBN == b.ISBN && a.Title == b.Title && slices.Equal(a.Authors, b.Authors)
}

// eachOutdated computes posts.books from the tables post_books and books, and calls report for each post whose
// stored column differs.
func eachOutdated(conn *gorm.DB, ids []int64, report func(*Post, Copies) error) error {
	for chunk := range slices.Chunk(ids, rebuildChunk) {
		built, err := buildCopies(conn, chunk)
		if err != nil {
			return err
		}
		var posts []*Post
		if err := conn.Select("id", "published_at", "books").Find(&posts, "id IN ?", chunk).Error; err != nil {
			return err
		}
		for _, post := range posts {
			if copies := built[post.ID]; len(copies)+len(post.Books) > 0 && !sameJSON(post.Books, copies) {
				if err := report(post, copies); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func buildCopies(conn *gorm.DB, ids []int64) (map[int64]Copies, error) {
	var rows []postBook
	if err := conn.Order("post_id, position").Find(&rows, "post_id IN ?", ids).Error; err != nil {
		return nil, err
	}
	isbns := map[book.ISBN]bool{}
	for _, row := range rows {
		isbns[row.ISBN] = true
	}
	books, err := booksByISBN(conn.Select("isbn", "offer", "supplied", "found", "correction", "missing", "refreshed_at", "cover_image", "held", "collected",
		"listing_of", "listing_variant_id", "listing_used", "listing_signed", "listing_marked", "listing_condition", "listing_preordered").
		Session(&gorm.Session{}), slices.Collect(maps.Keys(isbns)))
	if err != nil {
		return nil, err
	}
	built := map[int64]Copies{}
	for _, row := range rows {
		b, ok := books[row.ISBN]
		if !ok {
			return nil, fmt.Errorf("post %d lists %s, which is not in the books table", row.PostID, row.ISBN)
		}
		c := b.storedCopy()
		c.Note = row.Note
		c.Description = book.Clip(c.Description, BlurbLength)
		c.Listing.Remark = book.Clip(c.Listing.Remark, BlurbLength)
		built[row.PostID] = append(built[row.PostID], c)
	}
	return built, nil
}

// OutdatedPosts is a consistency check. It lists the posts whose books column differs from what rebuild would write,
// and should always return none.
func (s *Store) OutdatedPosts(ctx context.Context) (outdated []int64, err error) {
	err = s.write(ctx, func(t *tx) error {
		var ids []int64
		if err := t.Model(&Post{}).Pluck("id", &ids).Error; err != nil {
			return err
		}
		return eachOutdated(t.DB, ids, func(post *Post, _ Copies) error {
			outdated = append(outdated, post.ID)
			return nil
		})
	})
	return outdated, err
}
