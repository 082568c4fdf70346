package models

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

// A picture is stored when it is uploaded, and a book when it is added in the editor: both before the form is
// saved, if it ever is. Each gets a mark in shared_values that keeps it for keepUnsaved. Without a mark, a
// picture or an unknown book is removed as soon as no post, revision, book or reservation uses it.

const (
	keepUnsaved = 7 * 24 * time.Hour
	// unsavedPrefix and an image's id, or an ISBN, name a mark. Its value is the time at which it ends.
	unsavedPrefix = "unsaved:"
)

func (t *tx) markUnsaved(ids ...string) error {
	until, err := json.Marshal(t.now.Add(keepUnsaved))
	if err != nil || len(ids) == 0 {
		return err
	}
	marks := make([]sharedValue, len(ids))
	for i, id := range ids {
		marks[i] = sharedValue{unsavedPrefix + id, string(until)}
	}
	return t.upsert(&marks)
}

// idSet holds images' ids and ISBNs together. Their lengths differ, so they cannot be confused.
type idSet map[string]bool

func (s idSet) remove(ids ...string) {
	for _, id := range ids {
		delete(s, id)
	}
}

// RemoveUnused deletes the pictures that nothing uses, and the unused books that no source knows and staff have not described.
func (s *Store) RemoveUnused(ctx context.Context) error {
	db, began := s.read(ctx), s.Now()
	var images, isbns []string
	if err := firstError(db.Model(&image{}).Pluck("id", &images), unknownBooks(db).Pluck("isbn", &isbns)); err != nil {
		return err
	}
	unused := idSet{}
	for _, id := range slices.Concat(images, isbns) {
		unused[id] = true
	}
	if err := keepUsed(db, unused, time.Time{}); err != nil {
		return err
	}
	spent, err := keepMarked(db, unused, began)
	if err != nil || len(unused)+len(spent) == 0 {
		return err
	}
	return s.write(ctx, func(t *tx) error {
		// The long read above held no lock, so look again. The hour allows for another server's clock.
		if err := keepUsed(t.DB, unused, began.Add(-time.Hour)); err != nil {
			return err
		}
		if _, err := keepMarked(t.DB, unused, t.now); err != nil {
			return err
		}
		return t.deleteUnused(slices.Collect(maps.Keys(unused)), spent)
	})
}

// RemoveUnknownBooks deletes those of the books that no source knows and nothing uses, without waiting for their marks to end.
func (s *Store) RemoveUnknownBooks(ctx context.Context, isbns []book.ISBN) error {
	unused := idSet{}
	for _, isbn := range isbns {
		unused[string(isbn)] = true
	}
	return s.write(ctx, func(t *tx) error {
		if err := keepUsed(t.DB, unused, time.Time{}); err != nil {
			return err
		}
		return t.deleteUnused(slices.Collect(maps.Keys(unused)), nil)
	})
}

// unknownBooks selects the books that have no title, and that no post or reservation holds.
func unknownBooks(db *gorm.DB) *gorm.DB {
	return db.Model(&Book{}).Where("sort_key = '' AND isbn NOT IN (SELECT isbn FROM reservations)").
		Where("NOT EXISTS (SELECT 1 FROM post_books WHERE post_books.isbn = books.isbn)")
}

// keepUsed takes out of ids the pictures in use, and whatever the revisions saved after since hold.
func keepUsed(db *gorm.DB, ids idSet, since time.Time) error {
	if len(ids) == 0 {
		return nil
	}
	var covers, headers []string
	var corrected []Book
	err := firstError(
		db.Model(&Book{}).Where("cover_image <> ''").Pluck("cover_image", &covers),
		db.Model(&Post{}).Where("header_image <> ''").Pluck("header_image", &headers),
		db.Select("correction").Find(&corrected, `correction LIKE '%"cover"%'`),
	)
	ids.remove(slices.Concat(covers, headers)...)
	for _, b := range corrected {
		ids.remove(b.Correction.Cover)
	}
	if err != nil || len(ids) == 0 {
		return err
	}
	revisions := db.Model(&Revision{}).Select("content")
	if !since.IsZero() {
		revisions = revisions.Where("post_id IN (SELECT id FROM posts WHERE updated_at > ?)", since)
	}
	rows, err := revisions.Rows()
	if err != nil {
		return err
	}
	defer rows.Close()
	for len(ids) > 0 && rows.Next() {
		var revision Revision
		if err := db.ScanRows(rows, &revision); err != nil {
			return err
		}
		ids.remove(revision.Content.HeaderImage)
		for _, pick := range revision.Content.Picks {
			ids.remove(string(pick.ISBN))
		}
	}
	return rows.Err()
}

// keepMarked takes out of ids those whose mark still runs. It returns the names of
// the other marks, which have ended or whose picture or book has come into use.
func keepMarked(db *gorm.DB, ids idSet, now time.Time) (spent []string, err error) {
	var marks []sharedValue
	if err := db.Find(&marks, "name LIKE ?", unsavedPrefix+"%").Error; err != nil {
		return nil, err
	}
	for _, mark := range marks {
		var until time.Time
		if err := json.Unmarshal([]byte(mark.Value), &until); err != nil {
			return nil, err
		}
		if id := strings.TrimPrefix(mark.Name, unsavedPrefix); ids[id] && until.After(now) {
			ids.remove(id)
		} else {
			spent = append(spent, mark.Name)
		}
	}
	return spent, nil
}

// deleteUnused deletes marks, and the pictures and unknown books among ids.
func (t *tx) deleteUnused(ids, marks []string) error {
	for some := range slices.Chunk(marks, maxListed) {
		if err := t.Delete(&sharedValue{}, "name IN ?", some).Error; err != nil {
			return err
		}
	}
	for some := range slices.Chunk(ids, maxListed) {
		var books []*Book
		if err := firstError(t.Delete(&image{}, "id IN ?", some), unknownBooks(t.DB).Find(&books, "isbn IN ?", some)); err != nil {
			return err
		}
		var isbns []book.ISBN
		for _, b := range books {
			if !b.hasOffer() && same(b.Correction, Correction{}) {
				isbns = append(isbns, b.ISBN)
			}
		}
		for _, table := range []any{&Book{}, &bookRef{}, &BookStat{}, &Observation{}} {
			if err := t.Delete(table, "isbn IN ?", isbns).Error; err != nil {
				return err
			}
		}
	}
	return nil
}
