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
	"shelftalker/internal/db"
)

// This file deletes unused images, and unused books that no source knows.
//
// An image is stored when it is uploaded, and a book when it is added in the editor. Both happen before the form is
// saved, so nothing refers to them yet. A mark in shared_values therefore protects each for keepUnsaved. Without a
// mark, they are deleted as soon as no post, revision, book or reservation refers to them.

const (
	keepUnsaved = 7 * 24 * time.Hour
	// unsavedPrefix, followed by an image's id or an ISBN, is the name of a mark. Its value is the time at which it
	// expires.
	unsavedPrefix = "unsaved:"
)

func (t *tx) markUnsaved(ids ...string) error {
	until, err := json.Marshal(t.Now.Add(keepUnsaved))
	if err != nil || len(ids) == 0 {
		return err
	}
	marks := make([]db.SharedValue, len(ids))
	for i, id := range ids {
		marks[i] = db.SharedValue{Name: unsavedPrefix + id, Value: string(until)}
	}
	return t.Upsert(&marks)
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
	conn, began := s.read(ctx), s.Now()
	var images, isbns []string
	if err := db.FirstError(conn.Model(&image{}).Pluck("id", &images), unknownBooks(conn).Pluck("isbn", &isbns)); err != nil {
		return err
	}
	unused := idSet{}
	for _, id := range slices.Concat(images, isbns) {
		unused[id] = true
	}
	if err := excludeUsed(conn, unused, time.Time{}); err != nil {
		return err
	}
	obsoleteMarks, err := excludeMarked(conn, unused, began)
	if err != nil || len(unused)+len(obsoleteMarks) == 0 {
		return err
	}
	return s.write(ctx, func(t *tx) error {
		// The slow scan above held no lock, so check again for new uses. The extra hour allows for another server's
		// clock.
		if err := excludeUsed(t.DB, unused, began.Add(-time.Hour)); err != nil {
			return err
		}
		if _, err := excludeMarked(t.DB, unused, t.Now); err != nil {
			return err
		}
		return t.deleteUnused(slices.Collect(maps.Keys(unused)), obsoleteMarks)
	})
}

// RemoveUnknownBooks deletes those of the books that no source knows and nothing uses, even if their marks have not
// expired.
func (s *Store) RemoveUnknownBooks(ctx context.Context, isbns []book.ISBN) error {
	unused := idSet{}
	for _, isbn := range isbns {
		unused[string(isbn)] = true
	}
	return s.write(ctx, func(t *tx) error {
		if err := excludeUsed(t.DB, unused, time.Time{}); err != nil {
			return err
		}
		return t.deleteUnused(slices.Collect(maps.Keys(unused)), nil)
	})
}

// unknownBooks selects the unheld books that have no title, and that the source does not list.
func unknownBooks(conn *gorm.DB) *gorm.DB {
	return unheldBooks(conn).Where("sort_key = '' AND NOT EXISTS (SELECT 1 FROM synced_books WHERE synced_books.isbn = books.isbn)")
}

// unheldBooks selects the books that no post, reservation, stock alert, other listing or till's file holds.
func unheldBooks(conn *gorm.DB) *gorm.DB {
	return conn.Model(&Book{}).Where("isbn NOT IN (SELECT isbn FROM reservations) AND isbn NOT IN (SELECT isbn FROM stock_alerts)").
		Where("NOT EXISTS (SELECT 1 FROM books other WHERE other.listing_of = books.isbn)").
		Where("NOT EXISTS (SELECT 1 FROM post_books WHERE post_books.isbn = books.isbn)").
		Where("NOT EXISTS (SELECT 1 FROM stock_items WHERE stock_items.isbn = books.isbn)")
}

// excludeUsed removes from ids the images in use, and the images and books that revisions refer to. If since is not
// zero, it reads only the revisions of posts saved after it.
func excludeUsed(conn *gorm.DB, ids idSet, since time.Time) error {
	if len(ids) == 0 {
		return nil
	}
	var covers, headers, about []string
	var corrected []Book
	err := db.FirstError(
		conn.Model(&Book{}).Where("cover_image <> ''").Pluck("cover_image", &covers),
		conn.Model(&Post{}).Where("header_image <> ''").Pluck("header_image", &headers),
		conn.Model(&setting{}).Where("name = ?", "site.about").Pluck("value", &about),
		conn.Select("correction").Find(&corrected, `correction LIKE '%"cover"%' OR correction LIKE '%"photos"%'`),
	)
	ids.remove(slices.Concat(covers, headers, imagesIn(strings.Join(about, "")))...)
	for _, b := range corrected {
		ids.remove(b.Correction.Cover)
		ids.remove(b.Correction.Listing.Photos...)
	}
	if err != nil || len(ids) == 0 {
		return err
	}
	revisions := conn.Model(&Revision{}).Select("content")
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
		if err := conn.ScanRows(rows, &revision); err != nil {
			return err
		}
		ids.remove(append(imagesIn(revision.Content.Intro), revision.Content.HeaderImage)...)
		for _, pick := range revision.Content.Picks {
			ids.remove(string(pick.ISBN))
		}
	}
	return rows.Err()
}

// excludeMarked removes from ids those that have an unexpired mark. It returns the names of the other marks, which
// can be deleted: they have expired, or their image or book is now in use.
func excludeMarked(conn *gorm.DB, ids idSet, now time.Time) (obsoleteMarks []string, err error) {
	var marks []db.SharedValue
	if err := conn.Find(&marks, "name LIKE ?", unsavedPrefix+"%").Error; err != nil {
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
			obsoleteMarks = append(obsoleteMarks, mark.Name)
		}
	}
	return obsoleteMarks, nil
}

// deleteUnused deletes marks, and the pictures and unknown books among ids.
func (t *tx) deleteUnused(ids, marks []string) error {
	for chunk := range slices.Chunk(marks, db.MaxInList) {
		if err := t.Delete(&db.SharedValue{}, "name IN ?", chunk).Error; err != nil {
			return err
		}
	}
	for chunk := range slices.Chunk(ids, db.MaxInList) {
		var books []*Book
		if err := db.FirstError(t.Delete(&image{}, "id IN ?", chunk), unknownBooks(t.DB).Find(&books, "isbn IN ?", chunk)); err != nil {
			return err
		}
		var isbns []book.ISBN
		for _, b := range books {
			if !b.hasOffer() && sameJSON(b.Correction, Correction{}) {
				isbns = append(isbns, b.ISBN)
			}
		}
		if err := t.deleteBooks(isbns); err != nil {
			return err
		}
	}
	return nil
}

func (t *tx) deleteBooks(isbns []book.ISBN) error {
	for _, isbn := range isbns {
		t.Announce(db.ListingTopic(isbn))
	}
	for _, table := range []any{&Book{}, &bookRef{}, &BookStat{}, &Observation{}} {
		if err := t.Delete(table, "isbn IN ?", isbns).Error; err != nil {
			return err
		}
	}
	return nil
}
