package models

import (
	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// announcePublication is for a change to which posts are published, or when, and for any change to a published event or page.
func (t *tx) announcePublication() { t.Announce(db.TopicPublished, db.TopicPublication) }

// announceEdit is for a change to a published post's text that shows only on the pages which depend on its topics.
func (t *tx) announceEdit() { t.Announce(db.TopicPublished, db.TopicEdit) }

// announceSave announces what saving content changes for visitors, apart from the post's books, which rebuild announces.
func (t *tx) announceSave(post *Post, content Content) {
	before, after := post.PublishedAt, content.PublishedAt
	switch {
	case before == nil && after == nil:
	case before == nil || after == nil || !before.Equal(*after), content.Kind != KindRecommendation: // the menu may change
		t.announcePublication()
	default:
		t.announceEdit()
		for _, tag := range inOnlyOne(post.Tags, content.Tags) {
			t.Announce(db.TopicLabels, db.TagTopic(tag))
		}
		if post.Byline != content.Byline {
			t.Announce(db.TopicLabels, db.BylineTopic(post.Byline), db.BylineTopic(content.Byline))
		}
	}
}

// announceBooks announces how a published post's list of books has changed.
func (t *tx) announceBooks(before, after Copies) {
	t.announceEdit()
	for _, isbn := range inOnlyOne(book.ISBNs(before), book.ISBNs(after)) {
		t.Announce(db.PickTopic(isbn))
	}
	for _, credit := range inOnlyOne(credits(before), credits(after)) {
		t.Announce(db.AuthorTopic(credit.author))
	}
}

// credit is one author of one book.
type credit struct {
	isbn   book.ISBN
	author string
}

func credits(copies Copies) (all []credit) {
	for _, c := range copies {
		for _, author := range c.Authors {
			all = append(all, credit{c.ISBN, author})
		}
	}
	return all
}

// inOnlyOne returns the values that are in a or in b, but not in both.
func inOnlyOne[T comparable](a, b []T) (values []T) {
	const inA, inB = 1, 2
	where := map[T]int{}
	for _, value := range a {
		where[value] |= inA
	}
	for _, value := range b {
		where[value] |= inB
	}
	for value, lists := range where {
		if lists != inA|inB {
			values = append(values, value)
		}
	}
	return values
}
