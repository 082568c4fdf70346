package booklist

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/lang"
)

var (
	link = regexp.MustCompile(`(?i)(?:https?://|www\.|\b(?:amazon|amzn)\.[a-z.]+/)[^\s,;|"<>]+`)
	// bookLink matches the part of a link that says it leads to a book: a bookshop's host, or a word of the path or query.
	bookLink = regexp.MustCompile(`(?i)^(?:https?://)?[^/]*(?:amazon|amzn|\ba\.co\b|book|livr|libr|buch|buech|boek)|` +
		`[/?&#_-](?:isbn(?:1[03])?|asins?|ean|dp|books?|livres?|buch|libr[oi]s?|boek(?:en)?|livros?|produ[ck]t[os]?|produits?|prodotto)[/=:_.-]`)
	notBookHost = regexp.MustCompile(`(?i)facebook|booking`)
	// In Amazon's paths ten digits are an ISBN. Elsewhere they may be the shop's own number, with the ISBN in the query.
	amazonLink = regexp.MustCompile(`(?i)amazon|amzn|/dp/`)
	tenInLink  = regexp.MustCompile(`(?:^|[/=:#+_-])(\d{9}[\dXx])\b`)
)

func findLinks(line string) [][]int {
	if !strings.Contains(line, "/") {
		return nil
	}
	return slices.DeleteFunc(link.FindAllStringIndex(line, -1), func(at []int) bool { return at[1]-at[0] > book.MaxURL })
}

func leadsToBook(address string) bool {
	return bookLink.MatchString(notBookHost.ReplaceAllString(address, ""))
}

// scanLink finds a link's book. The query counts only if the path has no
// ISBN, since shops keep there the search that led to the page.
func scanLink(address string) []find {
	if decoded, err := url.PathUnescape(address); err == nil {
		address = plainDigits(decoded)
	}
	path, _, hasQuery := strings.Cut(address, "?")
	if finds := booksInLink(path); !hasQuery || hasISBN(finds) && (startsLikeISBN13(finds[0].text) || amazonLink.MatchString(path)) {
		return finds
	}
	return booksInLink(address)
}

// booksInLink takes ten digits for an ISBN only in a link that leads to a book and has no other ISBN.
func booksInLink(address string) []find {
	finds := slices.DeleteFunc(scanNumbers(address), func(f find) bool {
		before, _, _ := strings.Cut(address, f.text)
		return !startsLikeISBN13(f.text) && !isbnLabel.MatchString(before[max(0, len(before)-20):])
	})
	if len(finds) > 0 {
		return finds
	}
	if tens := isbn10sInLink(address); len(tens) > 0 && (leadsToBook(address) || !isDigits(tens[0].text)) {
		return tens[:1]
	}
	return nil
}

func isbn10sInLink(address string) (finds []find) {
	for _, match := range tenInLink.FindAllStringSubmatch(strings.ReplaceAll(address, "_", "-"), -1) {
		if f := parse(match[1], match[1]); f.isbn != "" {
			finds = append(finds, f)
		}
	}
	return finds
}

// doubtfulLinks reports the links, of a line that gave no book, that may have been meant for one.
func doubtfulLinks(line string, listed map[book.ISBN]int) (finds []find) {
	for _, at := range findLinks(line) {
		address := line[at[0]:at[1]]
		_, path, _ := strings.Cut(strings.Replace(address, "//", "", 1), "/")
		switch tens := isbn10sInLink(address); {
		case len(tens) > 0 && listed[tens[0].isbn] > 0, notBookHost.MatchString(address):
		case len(tens) > 0:
			finds = append(finds, find{text: tens[0].text, cause: lang.M("list_skip.number_in_link")})
		case leadsToBook(address) && strings.ContainsFunc(path, isDigit):
			finds = append(finds, find{text: address, cause: lang.M("list_skip.link_without_isbn")})
		}
	}
	return finds
}
