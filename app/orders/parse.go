package orders

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/config"
	"shelftalker/lang"
)

var (
	// phoneNumber matches 6 to 17 digits, with any spaces, dashes, brackets, dots or slashes among them.
	phoneNumber = regexp.MustCompile(`^\(?\+?(?:[\p{Zs}\p{Pd}()./]*\d){6,17}$`)
	// meantAsISBN matches a number that is too long to be a title.
	meantAsISBN = regexp.MustCompile(`(?i)^(isbn\S*\s*)?(\d[\s\p{Pd}]*){9,}x?$`)
	// withAddOn matches a scan that includes the small barcode beside the ISBN's.
	withAddOn = regexp.MustCompile(`^(97[89]\d{10}) ?(?:\d\d|\d{5})$`)

	// An x with no space after it counts only before an ISBN, so that "4x4" can begin a title.
	quantityFirst = regexp.MustCompile(`(?i)^(\d{1,4})(?:(?:\s*[×*]\s*|\s*x\s+)(\S.*)|\s*x([\d-]{9,}x?))$`)
	quantityLast  = regexp.MustCompile(`(?i)^(.*\S)\s+[x×*]\s*(\d{1,4})$`)

	reference = regexp.MustCompile(`(?i)^(?:r|#|n[or°º]?\.?)?[\s\p{Pd}]*(\d{1,9})$`)
)

// ParseContact reads one e-mail address or one phone number. Both results are "" if it is neither.
func ParseContact(contact string) (email, phone string) {
	if config.IsEmail(contact) {
		return contact, ""
	}
	if len(contact) <= 40 && phoneNumber.MatchString(contact) {
		return "", contact
	}
	return "", ""
}

// ParseISBN is book.ParseISBN for a field that a scanner may fill.
func ParseISBN(text string) (book.ISBN, error) {
	return book.ParseISBN(withAddOn.ReplaceAllString(book.DecodeScans(text), "$1"))
}

// ParseBook reads an ISBN or else a description of a book, from one line of text. The result has no quantity.
func ParseBook(text string) (models.WantedBook, error) {
	isbn, err := ParseISBN(text)
	switch length := utf8.RuneCountInString(text); {
	case err == nil:
		return models.WantedBook{ISBN: isbn}, nil
	case length > models.MaxRequestDescription:
		return models.WantedBook{}, lang.Error("request.too_long", "Limit", models.MaxRequestDescription)
	case meantAsISBN.MatchString(text):
		return models.WantedBook{}, lang.Error("invalid.isbn", "Reason", err)
	case words.Fold(text) == "":
		return models.WantedBook{}, lang.Error("request.no_book")
	}
	return models.WantedBook{Description: text}, nil
}

// ParseBooks reads a book from each line, with its quantity before or after it: "2 x 9780141439518". Lines of one book add up.
func ParseBooks(text string) (books []models.WantedBook, err error) {
	for i, line := range strings.Split(text, "\n") {
		if line = strings.Join(strings.Fields(line), " "); line == "" {
			continue
		}
		line, quantity := cutQuantity(line)
		wanted, err := ParseBook(line)
		at := slices.IndexFunc(books, func(b models.WantedBook) bool { return b.ISBN == wanted.ISBN && b.Description == wanted.Description })
		if at < 0 {
			at, books = len(books), append(books, wanted)
		}
		if books[at].Quantity += quantity; err == nil && (quantity < 1 || books[at].Quantity > models.MaxQuantity) {
			err = lang.Error("basket.bad_quantity", "Limit", models.MaxQuantity)
		}
		if err == nil && len(books) > MaxBooks {
			err = lang.Error("basket.full", "Limit", MaxBooks)
		}
		if err != nil {
			return nil, lang.Error("counter.on_line", "Line", i+1, "Reason", err)
		}
	}
	if len(books) == 0 {
		return nil, lang.Error("request.no_book")
	}
	return books, nil
}

func cutQuantity(line string) (rest string, quantity int) {
	rest, number := line, "1"
	if found := quantityFirst.FindStringSubmatch(line); found != nil {
		number, rest = found[1], found[2]+found[3]
	} else if found := quantityLast.FindStringSubmatch(line); found != nil {
		rest, number = found[1], found[2]
	}
	quantity, _ = strconv.Atoi(number) // the patterns admit only numbers
	return rest, quantity
}

// ParseSearch reads what staff type or scan at the desk: an ISBN, an order's reference, a phone number or words.
func ParseSearch(text string) models.ReservationSearch {
	search := models.ReservationSearch{Words: text}
	search.ISBN, _ = ParseISBN(text) // "" if it is none
	if found := reference.FindStringSubmatch(text); found != nil {
		search.Number, _ = strconv.ParseInt(found[1], 10, 64) // the pattern admits only numbers
		if found[0] != found[1] || len(found[1]) < 4 {        // not part of a phone number, then
			search.Words = ""
		}
	}
	if phoneNumber.MatchString(text) {
		digits := words.Digits(text)
		search.Words = digits[max(0, len(digits)-7):] // these are the same with or without the country's code
	}
	return search
}
