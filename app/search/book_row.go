package search

import (
	"hash/crc32"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// bookID is an ISBN as a number that fits in idBits. It is the first 12 digits less firstISBN, so 9780141439518 is 14143951.
type bookID int64

const (
	firstISBN = 978_000_000_000
	idBits    = 31
	idMask    = 1<<idBits - 1
)

func idOf(isbn book.ISBN) bookID {
	number, _ := strconv.ParseInt(string(isbn), 10, 64) // an ISBN is digits
	return bookID(number/10 - firstISBN)
}

func idsOf(isbns []book.ISBN) []bookID {
	ids := make([]bookID, len(isbns))
	for i, isbn := range isbns {
		ids[i] = idOf(isbn)
	}
	return ids
}

func (id bookID) isbn() book.ISBN {
	return book.CompleteISBN(strconv.FormatInt(int64(id)+firstISBN, 10))
}

// stockLevel orders the kinds of stock, so that a filter is a comparison.
type stockLevel int

const (
	soldOut stockLevel = iota
	toOrder
	uncounted
	inStock
)

func levelOf(offer book.Offer) stockLevel {
	switch offer.Stock {
	case book.InStock:
		return inStock
	case book.Unknown:
		return uncounted
	case book.SoldOut:
		return soldOut
	}
	return toOrder
}

const (
	// sortsLast comes after any title or name.
	sortsLast = string(utf8.MaxRune)
	// sortLength is how many characters of a title or a name are compared.
	sortLength = 40
	// maxNotes is how many bytes of a book's notes can be searched, newest first.
	maxNotes = 20_000
)

// These are indexed as words, so that a search among such books need not look at every other match. They are from
// Unicode's private area, which words.Fold drops, so nobody can type them.
const (
	soldOutMark  = "\ue000"
	untitledMark = "\ue001"
)

// bookRow is a row of the books table.
type bookRow struct {
	id         bookID
	doc        int64 // its rowid in book_text: see textRowID
	public     bool
	stock      stockLevel
	section    int64 // 0 for none
	price      int64 // the highest there is for none
	added      int64 // when it first came onto the shelf, in Unix seconds; 1 if it has yet to, and 0 if it is not stocked
	post       int64 // the published post whose note is shown with it, or 0
	picked     int64 // orders recommended books: by their newest post, then by their place in it
	recheck    int64 // when a scheduled post will recommend it, in Unix microseconds, or 0
	checksum   int64 // of its text
	byTitle    string
	byAuthor   string
	title      string // see searchable
	people     string
	authorKeys string // the words.Key of each author, with spaces between
}

const bookColumns = "id, doc, public, stock, section, price, added, post, picked, recheck, checksum, by_title, by_author, title, people, author_keys"

func (r *bookRow) fields() []any {
	return []any{
		&r.id, &r.doc, &r.public, &r.stock, &r.section, &r.price, &r.added, &r.post, &r.picked, &r.recheck, &r.checksum,
		&r.byTitle, &r.byAuthor, &r.title, &r.people, &r.authorKeys,
	}
}

// kind is the key of a row of the counts table, which holds the number of books with each combination of these values.
type kind struct {
	section int64
	public  bool
	stock   stockLevel
	stocked bool
}

func (r *bookRow) kind() kind { return kind{r.section, r.public, r.stock, r.added != 0} }

// bookEntry is all that the index stores of a book.
type bookEntry struct {
	bookRow
	other       string // the rest of its text, which is searched but not scored
	sectionName string
}

func newBookEntry(b *models.Book, recommendations []models.Recommendation, articles []string, now time.Time) bookEntry {
	c := b.Copy()
	e := bookEntry{bookRow: bookRow{
		id: idOf(b.ISBN), public: b.OnSite(), stock: levelOf(c.Offer), price: math.MaxInt64, byTitle: sortsLast, byAuthor: sortsLast,
		title: searchableTitle(c.Title), people: searchable(c.Byline()),
	}}
	if c.Price.Known() {
		e.price = c.Price.Minor
	}
	if c.Title != "" {
		e.byTitle = sortTitle(words.Fold(c.Title), articles)
	}
	var keys []string
	for _, author := range c.Authors {
		if key := words.AuthorKey(author); key != "" && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	e.authorKeys = strings.Join(keys, " ")
	if len(keys) > 0 {
		surname := keys[0][strings.LastIndexByte(keys[0], '-')+1:]
		e.byAuthor = words.Head(surname+" "+keys[0]+" "+e.byTitle, sortLength)
	}

	other := c.Publisher
	e.sectionName = c.Section
	if since := b.Correction.OnSiteSince; !since.IsZero() {
		e.added = since.Unix()
	}
	if b.Synced != nil {
		e.added = max(1, b.Synced.ShelvedAt)
	}
	if item := b.Item; item != nil {
		e.added = max(1, item.ShelvedAt)
		if item.Title != c.Title || item.Authors != strings.Join(c.Authors, "\n") {
			other += " " + item.Title + " " + item.Authors
		}
	}
	e.other = searchable(other + " " + e.recommend(recommendations, now))
	if e.stock == soldOut {
		e.other += " " + soldOutMark
	}
	if c.Title == "" {
		e.other += " " + untitledMark
	}
	e.checksum = int64(crc32.ChecksumIEEE([]byte(e.title + "\n" + e.people + "\n" + e.other + "\n" + e.sectionName)))
	e.doc = e.textRowID()
	return e
}

// recommend sets what follows from the book's posts, and returns the notes of those that are published.
func (r *bookRow) recommend(newestFirst []models.Recommendation, now time.Time) string {
	var notes strings.Builder
	for _, in := range newestFirst {
		if in.PublishedAt.After(now) {
			r.recheck = in.PublishedAt.UnixMicro()
			continue
		}
		if r.post == 0 {
			r.public = true
			r.post = in.PostID
			r.picked = in.PublishedAt.Unix()*models.MaxPicks - int64(in.Position)
		}
		if in.Note != "" && notes.Len() == 0 {
			r.post = in.PostID
		}
		if in.Note != "" && notes.Len() < maxNotes {
			notes.WriteString(in.Note + " ")
		}
	}
	return notes.String()
}

// textRowID makes the book's rowid in book_text. FTS5 returns matches in the order of their rowids, and can stop early only
// in that order. So the rowid puts first the books that are likely to score well: the recommended, then those on the
// shelf, and among equals the shorter titles. A word that half the shop matches then costs no more than a rare one.
func (r *bookRow) textRowID() int64 {
	const lengthBits = 4
	tier := int64(2)
	switch {
	case !r.public:
		tier = 3
	case r.post != 0:
		tier = 0
	case r.stock >= uncounted:
		tier = 1
	}
	length := int64(min(strings.Count(parseTitle(r.title).main, " "), 1<<lengthBits-1))
	return (tier<<lengthBits|length)<<idBits | int64(r.id)
}

// sortTitle is a folded title as it is sorted.
func sortTitle(folded string, articles []string) string {
	return words.Head(withoutArticle(folded, articles), sortLength)
}

func withoutArticle(folded string, articles []string) string {
	if first, rest, more := strings.Cut(folded, " "); more && slices.Contains(articles, first) {
		return rest
	}
	return folded
}
