package orders

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/contact"
	"shelftalker/internal/listings"
	"shelftalker/lang"
)

const copiesWord = `(?:copy|copies|exemplaires?|exemplare?|ex\.?|stück|stk\.?)`

var (
	// meantAsISBN matches a number that is too long to be a title.
	meantAsISBN = regexp.MustCompile(`(?i)^(isbn\S*\s*)?(\d[\s\p{Pd}]*){9,}x?$`)
	// withAddOn matches a scan that includes the small barcode beside the ISBN's.
	withAddOn = regexp.MustCompile(`^(97[89]\d{10}) ?(?:\d\d|\d{5})$`)

	// isbnInText matches what may be an ISBN among words. One of ten digits must come first or have a label, or it may be a phone number.
	isbnInText = regexp.MustCompile(`(?i)\b97[89](?:[\p{Pd} ]?\d){10}\b|(?:^|\bisbn(?:-?10)?:? ?)\d(?:[\p{Pd} ]?\d){8}[\p{Pd} ]?[\dx]\b`)

	// An x with no space after it counts only before an ISBN, so that "4x4" can begin a title.
	quantityFirst = regexp.MustCompile(`(?i)^(\d{1,4})(?:(?:\s*[×*]\s*|\s*x\s+)(\S.*)|\s*x([\d-]{9,}x?(?: .*)?))$`)
	quantityLast  = regexp.MustCompile(`(?i)^(.*\S)\s+([x×*]\s*)(\d{1,4})$`)
	// Beside an ISBN, a quantity may be followed by words, or be written without an x.
	quantityAfterISBN  = regexp.MustCompile(`(?i)^(97[89][\d-]{10,14}|[\d-]{9,12}[\dx]),? [x×*] ?(\d{1,3})([ ,].*|)$`)
	copiesInWords      = regexp.MustCompile(`(?i)[ ,(]+(\d{1,3}) ?` + copiesWord + `(?:\)|$|([ ,]))`)
	quantityBeforeISBN = regexp.MustCompile(`(?i)^(\d{1,3}) (?:` + copiesWord + ` (?:of |de |von )?)?(97[89][\d-]{10,14}(?: .*)?)$`)
	// secondMeasure matches what follows the x in a title such as "4 x 4 Driving" or "9 x 12 Sketchbook".
	secondMeasure = regexp.MustCompile(`^\d{1,2}(\D|$)`)

	reference = regexp.MustCompile(`(?i)^(?:r|#|n[or°º]?\.?)?[\s\p{Pd}]*(\d{1,9})$`)
)

// ParseISBN is book.ParseISBN for a field that a scanner may fill.
func ParseISBN(text string) (book.ISBN, error) {
	return book.ParseISBN(withAddOn.ReplaceAllString(book.DecodeScans(text), "$1"))
}

// parseKey is ParseISBN, and also takes a code of the shop's own.
func parseKey(text string) (book.ISBN, error) {
	if key, err := listings.ParseKey(text); err == nil {
		return key, nil
	}
	return ParseISBN(text)
}

// ParseBook reads an ISBN or a code, a description of a book, or both, from one line of text. The result has no quantity.
func ParseBook(text string) (WantedBook, error) {
	isbn, err := parseKey(text)
	switch length := utf8.RuneCountInString(text); {
	case err == nil:
		return WantedBook{ISBN: isbn}, nil
	case length > MaxDescription:
		return WantedBook{}, lang.Error("request.too_long", "Limit", MaxDescription)
	case meantAsISBN.MatchString(text):
		return WantedBook{}, lang.Error("invalid.isbn", "Reason", err)
	case words.Fold(text) == "":
		return WantedBook{}, lang.Error("request.no_book")
	}
	return WantedBook{ISBN: onlyISBN(text), Description: text}, nil
}

// onlyISBN returns the ISBN that stands among some words; "" if they have none, or several.
func onlyISBN(text string) (only book.ISBN) {
	for _, written := range isbnInText.FindAllString(text, -1) {
		isbn, err := book.ParseISBN(written)
		if err != nil {
			continue
		}
		if only != "" && only != isbn {
			return ""
		}
		only = isbn
	}
	return only
}

// ParseBooks reads a book from each line, with its quantity before or after it: "2 x 9780141439518". Lines of one book add up.
func ParseBooks(text string) (books []WantedBook, err error) {
	for i, line := range strings.Split(text, "\n") {
		line = strings.Join(strings.Fields(line), " ")
		if line == "" {
			continue
		}
		line, quantity := cutQuantity(line)
		wanted, err := ParseBook(line)
		at := slices.IndexFunc(books, func(b WantedBook) bool { return b.ISBN == wanted.ISBN && b.Description == wanted.Description })
		if at < 0 {
			at = len(books)
			books = append(books, wanted)
		}
		books[at].Quantity += quantity
		if err == nil && (quantity < 1 || books[at].Quantity > MaxQuantity) {
			err = lang.Error("basket.bad_quantity", "Limit", MaxQuantity)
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

// cutQuantity takes a number of copies off a line. In doubt the number stays part of the title, where staff can see it.
func cutQuantity(line string) (rest string, quantity int) {
	if found := quantityAfterISBN.FindStringSubmatch(line); found != nil {
		quantity, _ = strconv.Atoi(found[2])
		return found[1] + found[3], quantity
	}
	if found := quantityBeforeISBN.FindStringSubmatch(line); found != nil {
		quantity, _ = strconv.Atoi(found[1])
		return found[2], quantity
	}
	if found := copiesInWords.FindAllStringSubmatch(line, -1); len(found) == 1 && onlyISBN(line) != "" {
		quantity, _ = strconv.Atoi(found[0][1])
		return strings.TrimSpace(copiesInWords.ReplaceAllString(line, "$2")), quantity
	}
	if found := quantityFirst.FindStringSubmatch(line); found != nil {
		rest = found[2] + found[3]
		quantity, _ = strconv.Atoi(found[1]) // the pattern admits only numbers
		if onlyISBN(rest) != "" || !secondMeasure.MatchString(rest) {
			return rest, quantity
		}
	}
	if found := quantityLast.FindStringSubmatch(line); found != nil {
		rest = found[1]
		quantity, _ = strconv.Atoi(found[3])
		inTitle := found[2] == "X " || quantity > MaxQuantity // "Generation X 2", "malcolm x 1965"
		if _, err := parseKey(rest); err == nil || !inTitle {
			return rest, quantity
		}
	}
	return line, 1
}

// ParseSearch reads what staff type or scan at the desk: an ISBN, an order's reference, a phone number or words.
func ParseSearch(text string) Search {
	search := Search{Words: text}
	search.ISBN, _ = parseKey(text) // "" if it is none
	if found := reference.FindStringSubmatch(text); found != nil {
		search.Number, _ = strconv.ParseInt(found[1], 10, 64) // the pattern admits only numbers
		if found[0] != found[1] || len(found[1]) < 4 {        // not part of a phone number, then
			search.Words = ""
		}
	}
	if email, phone := contact.Parse(text); email != "" {
		search.Words = email
	} else if phone != "" && !unicode.IsLetter([]rune(phone)[0]) { // words before a number may be a name or a title
		digits := words.Digits(contact.Dial(phone))
		search.Words = digits[max(0, len(digits)-7):] // these are the same with or without the country's code
	}
	return search
}
