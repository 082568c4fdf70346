package models

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Topic names something that a write changed. In-memory caches use topics to know what to drop.
type Topic string

const (
	// TopicPublished means that some text that visitors can see has changed. AffectsEveryPage says whether
	// the change's other topics tell exactly where.
	TopicPublished Topic = "published"
	// TopicLabels means that a published post's tags or byline have changed.
	TopicLabels Topic = "labels"
	// TopicEverything means that anything may have changed: changes were missed, or were too many to list.
	TopicEverything Topic = "everything"
	// TopicStock means that some stock items have changed. Only those that also have a row in books get a BookTopic.
	TopicStock Topic = "stock"
	// TopicStockDate means that the StockState has changed.
	TopicStockDate Topic = "stock-date"
	// TopicStockUse means that the shop has begun or ceased to use a till's file.
	TopicStockUse Topic = "stock-use"
	// TopicSettings means that the settings saved in the admin have changed.
	TopicSettings Topic = "settings"

	topicEdit        Topic = "edit"        // see announceEdit
	topicPublication Topic = "publication" // see announcePublication
	// topicProbe is announced by Check, only to make it write something.
	topicProbe Topic = "probe"
)

// BookTopic means that a book's copy has changed.
func BookTopic(isbn book.ISBN) Topic { return Topic("book:" + isbn) }

// PostTopic means that a post's row has changed, which includes the copies of its books.
func PostTopic(id int64) Topic { return Topic("post:" + strconv.FormatInt(id, 10)) }

// TextTopicPrefix is followed by a post's id to make the topic for a change to that post's searchable text.
const TextTopicPrefix = "text:"

func textTopic(id int64) Topic { return Topic(TextTopicPrefix + strconv.FormatInt(id, 10)) }

// listingTopic means that a book has been added or removed, or that its stock item has changed.
func listingTopic(isbn book.ISBN) Topic { return Topic("listing:" + isbn) }

// timeTopic is logged with every change, so that two databases with like histories differ in their LogPosition.
func timeTopic(now time.Time) Topic { return Topic("at:" + strconv.FormatInt(now.UnixMicro(), 10)) }

// OnlyForSearch reports that the topic is there for the search index, and that no page depends on it.
func (t Topic) OnlyForSearch() bool {
	kind, _, _ := strings.Cut(string(t), ":")
	return kind == "text" || kind == "listing" || kind == "at"
}

// Book returns the book whose copy or listing has changed, if that is what the topic means.
func (t Topic) Book() (book.ISBN, bool) {
	kind, isbn, _ := strings.Cut(string(t), ":")
	return book.ISBN(isbn), kind == "book" || kind == "listing"
}

// PostText returns the post whose searchable text or status has changed, if that is what the topic means.
func (t Topic) PostText() (id int64, ok bool) {
	text, ok := strings.CutPrefix(string(t), TextTopicPrefix)
	if ok {
		id, _ = strconv.ParseInt(text, 10, 64) // textTopic wrote it
	}
	return id, ok
}

// TagTopic means that a published post has gained or lost a tag.
func TagTopic(tag string) Topic { return Topic("tag:" + words.Key(tag)) }

// BylineTopic means that a published post has gained or lost a byline.
func BylineTopic(name string) Topic { return Topic("byline:" + words.Key(name)) }

// AuthorTopic means that a published post has gained or lost a book by an author.
func AuthorTopic(name string) Topic { return Topic("author:" + words.AuthorKey(name)) }

// PickTopic means that a published post has gained or lost a book.
func PickTopic(isbn book.ISBN) Topic { return Topic("pick:" + isbn) }

// AffectsEveryPage reports whether a change may show on any page, because a post has appeared, gone or been
// rescheduled, or the shop has begun or ceased to use a till's file. A server of release 1 announces every edit in that way.
func AffectsEveryPage(topics []Topic) bool {
	has := func(topic Topic) bool { return slices.Contains(topics, topic) }
	return has(TopicEverything) || has(TopicStockUse) || has(topicPublication) || has(TopicPublished) && !has(topicEdit)
}

// announcePublication is for a change to which posts are published, or when, and for any change to a published event or page.
func (t *tx) announcePublication() { t.announce(TopicPublished, topicPublication) }

// announceEdit is for a change to a published post's text that shows only on the pages which depend on its topics.
func (t *tx) announceEdit() { t.announce(TopicPublished, topicEdit) }

// announceSave announces what saving content changes for visitors, apart from the post's books, which rebuild announces.
func (t *tx) announceSave(post *Post, content Content) {
	switch before, after := post.PublishedAt, content.PublishedAt; {
	case before == nil && after == nil:
	case before == nil || after == nil || !before.Equal(*after), content.Kind != KindRecommendation: // the menu may change
		t.announcePublication()
	default:
		t.announceEdit()
		for _, tag := range inOnlyOne(post.Tags, content.Tags) {
			t.announce(TopicLabels, TagTopic(tag))
		}
		if post.Byline != content.Byline {
			t.announce(TopicLabels, BylineTopic(post.Byline), BylineTopic(content.Byline))
		}
	}
}

// announceBooks announces how a published post's list of books has changed.
func (t *tx) announceBooks(before, after Copies) {
	t.announceEdit()
	for _, isbn := range inOnlyOne(book.ISBNs(before), book.ISBNs(after)) {
		t.announce(PickTopic(isbn))
	}
	for _, credit := range inOnlyOne(credits(before), credits(after)) {
		t.announce(AuthorTopic(credit.author))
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
