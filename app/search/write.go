package search

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// writeBooks makes the index agree with the shop about some books. It writes nothing for those that have not changed.
func (s *step) writeBooks(ids []bookID) error {
	if len(ids) >= bulkBooks {
		s.index.busy.Store(true)
	}
	entries, ids, err := s.readBooks(ids)
	if err != nil {
		return err
	}
	rows, err := selectAll(s.ctx, s.tx, (*bookRow).fields, "SELECT "+bookColumns+" FROM books WHERE id IN "+inList, list(ids))
	if err != nil {
		return err
	}
	indexed := make(map[bookID]*bookRow, len(rows))
	for i := range rows {
		indexed[rows[i].id] = &rows[i]
	}
	if err := s.assignSections(entries, indexed); err != nil {
		return err
	}

	// FTS5 writes a new segment whenever a rowid is lower than the one before, so the text is written last, in order.
	var oldTexts []int64
	var newTexts []*bookEntry
	gains := map[kind]int{}
	for _, id := range ids {
		before, after := indexed[id], entries[id]
		if before == nil && after == nil || before != nil && after != nil && *before == after.bookRow {
			continue
		}
		s.Version++
		sameText := before != nil && after != nil && before.doc == after.doc && before.checksum == after.checksum
		if before != nil {
			s.deleteRow(before)
			gains[before.kind()]--
			if !sameText && before.public != inSection {
				oldTexts = append(oldTexts, before.doc)
			}
		}
		if after != nil {
			s.insertRow(&after.bookRow)
			gains[after.kind()]++
			if !sameText && after.public != inSection {
				newTexts = append(newTexts, after)
			}
		}
	}
	for k, gain := range gains {
		s.exec("INSERT INTO counts VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET books = books + excluded.books", k.section, k.public, k.stock, k.stocked, gain)
	}
	for _, doc := range distinct(oldTexts) {
		s.exec("DELETE FROM book_text WHERE rowid = ?", doc)
	}
	slices.SortFunc(newTexts, func(a, b *bookEntry) int { return cmp.Compare(a.doc, b.doc) })
	for _, e := range newTexts {
		s.insertText("book_text", e.doc, e.title, e.people, e.other)
	}
	return s.err
}

// readBooks returns the entries that some listings should have, and their ids with those of all other listings of the same ISBNs.
func (s *step) readBooks(ids []bookID) (entries map[bookID]*bookEntry, all []bookID, err error) {
	entries = make(map[bookID]*bookEntry, len(ids))
	all = slices.Clone(ids)
	for chunk := range slices.Chunk(ids, 1000) {
		keys := make([]book.ISBN, len(chunk))
		for i, id := range chunk {
			keys[i] = id.isbn()
		}
		books, err := s.index.Store.Books(s.ctx, keys)
		if err != nil {
			return nil, nil, err
		}
		mains := map[book.ISBN]*models.Book{}
		var withRow []book.ISBN
		for _, b := range books {
			main := b.Listings()[0]
			mains[main.ISBN] = main
			if main.HasRow() {
				withRow = append(withRow, main.ISBN)
			}
		}
		recommendations, err := s.index.Store.Recommendations(s.ctx, distinct(withRow))
		if err != nil {
			return nil, nil, err
		}
		for key, b := range mains {
			for _, listing := range b.Listings() {
				all = append(all, idOf(listing.ISBN))
			}
			for _, e := range s.entriesOf(b, recommendations[key]) {
				entries[e.id] = e
			}
		}
	}
	return entries, distinct(all), nil
}

// assignSections sets each entry's section, and adds the sections that are new. All spellings of a name are one section,
// which is named as the last book to change spells it.
func (s *step) assignSections(entries map[bookID]*bookEntry, indexed map[bookID]*bookRow) error {
	byName := map[string]int64{}
	for _, id := range slices.Sorted(maps.Keys(entries)) {
		e := entries[id]
		if before := indexed[id]; before != nil && before.checksum == e.checksum {
			e.section = before.section
			continue
		}
		section, known := byName[e.sectionName]
		if !known && words.Key(e.sectionName) != "" {
			const upsert = "INSERT INTO sections (key, name) VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET name = excluded.name RETURNING id"
			if err := s.tx.QueryRow(upsert, words.Key(e.sectionName), e.sectionName).Scan(&section); err != nil {
				return err
			}
		}
		e.section, byName[e.sectionName] = section, section
	}
	return nil
}

func (s *step) deleteRow(row *bookRow) {
	s.exec("DELETE FROM books WHERE id = ?", row.id)
	for key := range strings.FieldsSeq(row.authorKeys) {
		s.exec("DELETE FROM authors WHERE key = ? AND book = ?", key, row.id)
	}
}

func (s *step) insertRow(row *bookRow) {
	s.exec("INSERT INTO books ("+bookColumns+") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row.fields()...)
	for key := range strings.FieldsSeq(row.authorKeys) {
		s.exec("INSERT INTO authors VALUES (?, ?)", key, row.id)
	}
}

func (s *step) insertText(table string, rowid int64, title, people, other string) {
	s.exec("INSERT INTO "+table+" (rowid, title, people, other) VALUES (?, ?, ?, ?)", rowid, title, people, other)
	for word := range strings.FieldsSeq(title + " " + people) {
		if word != ":" && word != "|" {
			s.newWords[word] = true
		}
	}
}

// writePosts makes the index agree with the shop about some posts. It returns the books that they hold or held.
func (s *step) writePosts(ids []int64) (books []bookID, err error) {
	for chunk := range slices.Chunk(ids, 100) {
		posts, err := s.index.Store.PostsByID(s.ctx, chunk)
		if err != nil {
			return nil, err
		}
		held, err := selectColumn[bookID](s.ctx, s.tx, "DELETE FROM picks WHERE post IN "+inList+" RETURNING book", list(chunk))
		books = append(books, held...)
		if err != nil {
			return nil, err
		}
		s.exec("DELETE FROM post_text WHERE rowid IN (SELECT id FROM posts WHERE id IN "+inList+")", list(chunk))
		s.exec("DELETE FROM posts WHERE id IN "+inList, list(chunk))
		for _, post := range posts {
			books = append(books, s.insertPost(post)...)
		}
	}
	return books, s.err
}

func (s *step) insertPost(post *models.Post) []bookID {
	var published *int64
	if post.PublishedAt != nil && post.TrashedAt == nil {
		published = new(post.PublishedAt.UnixMicro())
	}
	title := searchableTitle(post.Title)
	people := searchable(strings.Join(post.Tags, " ") + " " + post.Byline)
	s.exec("INSERT INTO posts VALUES (?, ?, ?, ?)", post.ID, published, title, people)
	s.insertText("post_text", post.ID, title, people, searchable(post.SearchText()))
	books := idsOf(book.ISBNs(post.Books))
	for _, id := range books {
		s.exec("INSERT OR IGNORE INTO picks VALUES (?, ?)", post.ID, id)
	}
	return books
}
