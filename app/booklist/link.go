package booklist

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

var (
	link = regexp.MustCompile(`(?i)(?:https?://|www\.|\b(?:amazon|amzn)\.[a-z.]+/)[^\s,;|"<>]+`)
	// bookLink matches a sign that a link leads to a book: a bookshop's host name, or a word in the path or query.
	bookLink = regexp.MustCompile(`(?i)^(?:https?://)?[^/]*(?:amazon|amzn|\ba\.co\b|book|livr|libr|buch|buech|boek)|` +
		`[/?&#_-](?:isbn(?:1[03])?|asins?|ean|dp|books?|livres?|buch|libr[oi]s?|boek(?:en)?|livros?|produ[ck]t[os]?|produits?|prodotto)[/=:_.-]`)
	notBookHost = regexp.MustCompile(`(?i)facebook|booking`)
	// In Amazon's paths ten digits are an ISBN. Elsewhere they may be the shop's own number, with the ISBN in the query.
	amazonLink   = regexp.MustCompile(`(?i)amazon|amzn|/dp/`)
	isbn10InLink = regexp.MustCompile(`(?:^|[/=:#+_-])(\d{9}[\dXx])\b`)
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

// scanLink finds the ISBN in a link. It prefers the path to the query, because shops use the query to record the search that
// led to the page, which may name another book.
func scanLink(address string) []finding {
	if decoded, err := url.PathUnescape(address); err == nil {
		address = tabular.PlainDigits(decoded)
	}
	path, _, hasQuery := strings.Cut(address, "?")
	if findings := booksInLink(path); !hasQuery || hasISBN(findings) && (tabular.StartsLikeISBN13(findings[0].text) || amazonLink.MatchString(path)) {
		return findings
	}
	return booksInLink(address)
}

// booksInLink returns the ISBN-13s and labelled ISBNs in a link. If there are none, it accepts one ISBN-10, provided that
// the link looks like a book's or the number ends in X.
func booksInLink(address string) []finding {
	findings := slices.DeleteFunc(scanNumbers(address), func(f finding) bool {
		before, _, _ := strings.Cut(address, f.text)
		return !tabular.StartsLikeISBN13(f.text) && !isbnLabel.MatchString(before[max(0, len(before)-20):])
	})
	if len(findings) > 0 {
		return findings
	}
	if tens := isbn10sInLink(address); len(tens) > 0 && (leadsToBook(address) || !tabular.IsDigits(tens[0].text)) {
		return tens[:1]
	}
	return nil
}

func isbn10sInLink(address string) (findings []finding) {
	for _, match := range isbn10InLink.FindAllStringSubmatch(strings.ReplaceAll(address, "_", "-"), -1) {
		if f := parseDigits(match[1], match[1]); f.isbn != "" {
			findings = append(findings, f)
		}
	}
	return findings
}

// doubtfulLinks is for a line that gave no book. It returns a finding, to be reported, for each link that may be a book's.
func doubtfulLinks(line string, listed map[book.ISBN]int) (findings []finding) {
	for _, at := range findLinks(line) {
		address := line[at[0]:at[1]]
		_, path, _ := strings.Cut(strings.Replace(address, "//", "", 1), "/")
		switch tens := isbn10sInLink(address); {
		case len(tens) > 0 && listed[tens[0].isbn] > 0, notBookHost.MatchString(address):
		case len(tens) > 0:
			findings = append(findings, finding{text: tens[0].text, reason: lang.M("list_skip.number_in_link")})
		case leadsToBook(address) && strings.ContainsFunc(path, isDigit):
			findings = append(findings, finding{text: address, reason: lang.M("list_skip.link_without_isbn")})
		}
	}
	return findings
}
