// Package words normalises text for searches and for URLs. This is done in Go, not in SQL, because SQLite and MySQL compare
// text differently. Start at Fold, on which Key and TagKey are built.
package words

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold converts text to lower case, drops accents and punctuation, and leaves one space between words. In scripts written
// without spaces, each character becomes a word, so that a search matches any part of a title.
func Fold(text string) string {
	var folded strings.Builder
	folded.Grow(len(text))
	gap := false
	for _, r := range norm.NFKD.String(text) {
		switch {
		case r > unicode.MaxASCII && (r == 'ـ' || unicode.In(r, unicode.Mn, unicode.Cf)):
		case unicode.IsLetter(r), unicode.IsNumber(r), unicode.IsMark(r):
			unspaced := r > unicode.MaxLatin1 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
			if (gap || unspaced) && folded.Len() > 0 {
				folded.WriteByte(' ')
			}
			writePlain(&folded, unicode.ToLower(r))
			gap = unspaced
		default:
			gap = true
		}
	}
	return folded.String()
}

// writePlain spells out the letters that Unicode does not decompose.
func writePlain(to *strings.Builder, r rune) {
	switch r {
	case 'ß':
		to.WriteString("ss")
	case 'æ':
		to.WriteString("ae")
	case 'œ':
		to.WriteString("oe")
	case 'þ':
		to.WriteString("th")
	case 'ø':
		to.WriteByte('o')
	case 'ł':
		to.WriteByte('l')
	case 'đ', 'ð':
		to.WriteByte('d')
	case 'ı':
		to.WriteByte('i')
	case 'ς':
		to.WriteRune('σ')
	default:
		to.WriteRune(r)
	}
}

// Spellings lists other ways in which people type text's words, folded: obrien for O'Brien,
// jk for J. K., and an Arabic noun without its article.
func Spellings(text string) string {
	var others []string
	initials := ""
	for word := range strings.FieldsSeq(text + " -") {
		folded := ""
		if isCapital(word) || strings.ContainsAny(word, "'’.") || strings.Contains(word, "ال") {
			folded = Fold(word)
		}
		joined := strings.ReplaceAll(folded, " ", "")
		if utf8.RuneCountInString(joined) == 1 {
			initials += joined
			continue
		}
		if utf8.RuneCountInString(initials) > 1 {
			others = append(others, initials)
		}
		initials, joined = "", strings.TrimPrefix(joined, "ال")
		if joined != folded {
			others = append(others, joined)
		}
	}
	return strings.Join(others, " ")
}

// isCapital is true of an initial without its full stop, as in "J K Rowling".
func isCapital(word string) bool { return len(word) == 1 && unicode.IsUpper(rune(word[0])) }

// Key is the form of a name in a URL, of up to 100 characters. Names with the same
// Fold have the same key.
func Key(name string) string {
	return strings.TrimSuffix(Head(strings.ReplaceAll(norm.NFC.String(Fold(name)), " ", "-"), 100), "-")
}

// AuthorKey is Key with initials written together, so that J. K. Rowling and JK Rowling have one page.
func AuthorKey(name string) string {
	var key strings.Builder
	afterInitial := false
	for word := range strings.SplitSeq(Key(name), "-") {
		isInitial := len(word) == 1 && unicode.IsLetter(rune(word[0]))
		if joins := isInitial && afterInitial; key.Len() > 0 && !joins {
			key.WriteByte('-')
		}
		key.WriteString(word)
		afterInitial = isInitial
	}
	return key.String()
}

// Head is the first limit characters of text.
func Head(text string, limit int) string {
	for at := range text {
		limit--
		if limit < 0 {
			return text[:at]
		}
	}
	return text
}

// Count writes a number with an English noun, for commands and logs: "1 book", "2 books".
func Count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Digits is text without all but its digits, 0 to 9.
func Digits(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, text)
}
