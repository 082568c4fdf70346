package db

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Topic names something that a write changed. Caches use topics to know what to drop, and jobs to know when to work.
type Topic string

// The topics that pages depend on.
const (
	// TopicPublished means that some text that visitors can see has changed. It comes with one of the next two.
	TopicPublished Topic = "published"
	// TopicEdit means that the change's other topics tell exactly which pages show that text.
	TopicEdit Topic = "edit"
	// TopicPublication means a change to which posts are published, or when, or any change to a published event or page.
	TopicPublication Topic = "publication"
	// TopicLabels means that a published post's tags or byline have changed.
	TopicLabels Topic = "labels"
	// TopicEverything means that anything may have changed: changes were missed, or were too many to list.
	TopicEverything Topic = "everything"
	// TopicStock means that some stock items have changed. Only those that also have a row in books get a BookTopic.
	TopicStock Topic = "stock"
	// TopicStockDate means that the state of the whole stock, such as the date of the till's file, has changed.
	TopicStockDate Topic = "stock-date"
	// TopicStockUse means that the shop has begun or ceased to use a till's file.
	TopicStockUse Topic = "stock-use"
	// TopicSettings means that the settings saved in the admin have changed.
	TopicSettings Topic = "settings"

	// topicProbe is announced by Check, only to make it write something.
	topicProbe Topic = "probe"
)

// The topics that only wake a job: see Watch. Each means that the job's next work may have changed.
const (
	JobOutbox   Topic = "job:outbox"   // a message is to be sent
	JobOrders   Topic = "job:orders"   // a line is to lapse or to be reminded of
	JobPayments Topic = "job:payments" // the provider is to be asked about a payment, or sent a refund
	JobSweep    Topic = "job:sweep"    // its lists are to be read
	JobAlerts   Topic = "job:alerts"   // somebody waits to hear that a book is back
	JobNoticed  Topic = "job:noticed"  // a book with a change notice is to be fetched
	JobVanished Topic = "job:vanished" // a book that the supplier has stopped listing is to be asked for again
	JobDetails  Topic = "job:details"  // a book's details are to be looked up
	JobCovers   Topic = "job:covers"   // a book's cover is to be downloaded
	JobStats    Topic = "job:stats"    // the policies have new views, fetches or spending to read
	JobPause    Topic = "job:pause"    // the supplier has asked for a pause
	JobSync     Topic = "job:sync"     // a page of the source's feed or list is to be read
	JobImport   Topic = "job:import"   // an import of stock is to be finished
	JobSettings Topic = "job:settings" // this server has put new settings to use: see DB.Notify
)

// These are followed by an id or an ISBN. For Watch, each stands for all the topics that begin with it.
const (
	AnyBook Topic = "book:"
	AnyText Topic = "text:"
)

// BookTopic means that a book's copy has changed.
func BookTopic(isbn book.ISBN) Topic { return AnyBook + Topic(isbn) }

// PostTopic means that a post's row has changed, which includes the copies of its books.
func PostTopic(id int64) Topic { return Topic("post:" + strconv.FormatInt(id, 10)) }

// TextTopic means that a post's searchable text has changed.
func TextTopic(id int64) Topic { return AnyText + Topic(strconv.FormatInt(id, 10)) }

// ListingTopic means that a book has been added or removed, or that its stock item has changed.
func ListingTopic(isbn book.ISBN) Topic { return Topic("listing:" + isbn) }

// TagTopic means that a published post has gained or lost a tag.
func TagTopic(tag string) Topic { return Topic("tag:" + words.Key(tag)) }

// BylineTopic means that a published post has gained or lost a byline.
func BylineTopic(name string) Topic { return Topic("byline:" + words.Key(name)) }

// AuthorTopic means that a published post has gained or lost a book by an author.
func AuthorTopic(name string) Topic { return Topic("author:" + words.AuthorKey(name)) }

// PickTopic means that a published post has gained or lost a book.
func PickTopic(isbn book.ISBN) Topic { return Topic("pick:" + isbn) }

// timeTopic is logged with every change, so that two databases with like histories have logs that differ.
func timeTopic(now time.Time) Topic { return Topic("at:" + strconv.FormatInt(now.UnixMicro(), 10)) }

// OnlyForSearch reports that no page depends on the topic: it is there for the search index, or for a job.
func (t Topic) OnlyForSearch() bool {
	kind, _, _ := strings.Cut(string(t), ":")
	return kind == "text" || kind == "listing" || kind == "at" || kind == "job"
}

// Book returns the book whose copy or listing has changed, if that is what the topic means.
func (t Topic) Book() (book.ISBN, bool) {
	kind, isbn, _ := strings.Cut(string(t), ":")
	return book.ISBN(isbn), kind == "book" || kind == "listing"
}

// PostText returns the post whose searchable text or status has changed, if that is what the topic means.
func (t Topic) PostText() (id int64, ok bool) {
	text, ok := strings.CutPrefix(string(t), string(AnyText))
	if ok {
		id, _ = strconv.ParseInt(text, 10, 64) // TextTopic wrote it
	}
	return id, ok
}

// AffectsEveryPage reports whether a change may show on any page, because a post has appeared, gone or been
// rescheduled, or the shop has begun or ceased to use a till's file.
func AffectsEveryPage(topics []Topic) bool {
	has := func(topic Topic) bool { return slices.Contains(topics, topic) }
	unplacedText := has(TopicPublished) && !has(TopicEdit)
	return has(TopicEverything) || has(TopicStockUse) || has(TopicPublication) || unplacedText
}
