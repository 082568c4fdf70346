package search

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// bookID is a listing's key without its check digit, so 9780141439518 is 978014143951. It fits in idBits.
type bookID int64

const (
	idBits = 40
	idMask = 1<<idBits - 1
)

func idOf(isbn book.ISBN) bookID {
	number, _ := strconv.ParseInt(string(isbn), 10, 64) // an ISBN is digits
	return bookID(number / 10)
}

func idsOf(isbns []book.ISBN) []bookID {
	ids := make([]bookID, len(isbns))
	for i, isbn := range isbns {
		ids[i] = idOf(isbn)
	}
	return ids
}

func (id bookID) isbn() book.ISBN {
	return book.CompleteISBN(strconv.FormatInt(int64(id), 10))
}

// stockLevel orders the kinds of stock, so that a filter is a comparison.
type stockLevel int

const (
	soldOut stockLevel = iota
	toOrder
	uncounted
	inStock
)

// levelOf counts an ISBN as in stock if any of its listings is.
func levelOf(c book.Copy) stockLevel {
	if c.Listing.Others.Listings > 0 && c.Stock != book.Preorder {
		return inStock
	}
	switch c.Stock {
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

// visibility says where a row may be listed.
type visibility int

const (
	forStaff visibility = iota
	everywhere
	// inSection is for another listing of an ISBN, which is shelved apart from it: a used Emma under "Second-hand". Everywhere
	// else the ISBN stands for all its listings.
	inSection
)

// bookRow is a row of the books table.
type bookRow struct {
	id         bookID
	doc        int64 // its rowid in book_text: see textRowID
	public     visibility
	stock      stockLevel
	section    int64  // 0 for none
	price      int64  // the highest there is for none
	added      int64  // when it first came onto the shelf, in Unix seconds; 1 if it has yet to, and 0 if it is not stocked
	post       int64  // the published post whose note is shown with it, or 0
	picked     int64  // orders recommended books: by their newest post, then by their place in it
	recheck    int64  // when a scheduled post will recommend it or it comes out, in Unix microseconds, or 0
	checksum   int64  // of its text
	work       int64  // a hash that its other editions share, or 0
	release    string // its day, while that is ahead
	byTitle    string
	byAuthor   string
	title      string // see searchable
	people     string
	authorKeys string // the words.Key of each author, with spaces between
}

const bookColumns = "id, doc, public, stock, section, price, added, post, picked, recheck, checksum, work, release, by_title, by_author, title, people, author_keys"

func (r *bookRow) fields() []any {
	return []any{
		&r.id, &r.doc, &r.public, &r.stock, &r.section, &r.price, &r.added, &r.post, &r.picked, &r.recheck, &r.checksum, &r.work, &r.release,
		&r.byTitle, &r.byAuthor, &r.title, &r.people, &r.authorKeys,
	}
}

// kind is the key of a row of the counts table, which holds the number of books with each combination of these values.
type kind struct {
	section int64
	public  visibility
	stock   stockLevel
	stocked bool
}

func (r *bookRow) kind() kind {
	return kind{r.section, r.public, r.stock, r.added != 0 && r.public != inSection}
}

// textRowID makes the book's rowid in book_text. FTS5 returns matches in the order of their rowids, and can stop early only
// in that order. So the rowid puts first the books that are likely to score well: the recommended, then those on the
// shelf, and among equals the shorter titles. A word that half the shop matches then costs no more than a rare one.
func (r *bookRow) textRowID() int64 {
	const lengthBits = 4
	tier := int64(2)
	switch {
	case r.public != everywhere:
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
