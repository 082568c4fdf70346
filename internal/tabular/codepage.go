package tabular

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"shelftalker/lang"
)

// codePage is a pre-Unicode text encoding. A file in one does not say which, so it has to be guessed.
type codePage struct {
	name     *lang.Message
	encoding encoding.Encoding
	scripts  []*unicode.RangeTable // the alphabets that it is used for, besides ASCII
}

// codePages are ordered from most to least likely. The earlier one wins a tie.
var codePages = []codePage{
	{lang.M("list_encoding.western"), charmap.Windows1252, []*unicode.RangeTable{unicode.Latin}},
	{lang.M("list_encoding.central"), charmap.Windows1250, []*unicode.RangeTable{unicode.Latin}},
	{lang.M("list_encoding.cyrillic"), charmap.Windows1251, []*unicode.RangeTable{unicode.Cyrillic}},
	{lang.M("list_encoding.mac"), charmap.Macintosh, []*unicode.RangeTable{unicode.Latin}},
	{lang.M("list_encoding.dos"), charmap.CodePage850, []*unicode.RangeTable{unicode.Latin}},
	{lang.M("list_encoding.japanese"), japanese.ShiftJIS, []*unicode.RangeTable{unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Common}},
	{lang.M("list_encoding.korean"), korean.EUCKR, []*unicode.RangeTable{unicode.Hangul}},
	{lang.M("list_encoding.chinese"), simplifiedchinese.GBK, []*unicode.RangeTable{unicode.Han}},
}

// sampleBytes is how much text a guess is made from.
const sampleBytes = 32 << 10

// guessCodePage picks the code page in which sample has the highest score and, among those, the fewest unlikely characters.
func guessCodePage(sample []byte, score Scorer) codePage {
	best := codePages[0]
	highest := 0
	fewest := len(sample) + 1
	for _, page := range codePages {
		text := decodeAs(page.encoding, sample)
		points, n := score(text), page.countUnlikely(text)
		if points > highest || points == highest && n < fewest {
			best, highest, fewest = page, points, n
		}
	}
	return best
}

// countUnlikely counts the characters that are rare in real text but common in text decoded with the wrong code page.
func (p codePage) countUnlikely(text string) int {
	count := 0
	runes := []rune("  " + text + " ")
	for i := 2; i < len(runes)-1; i++ {
		before := runes[i-1]
		r := runes[i]
		after := runes[i+1]
		if r >= utf8.RuneSelf && (p.isUnlikely(before, r, after) || isAccented(r) && isAccented(before) && isAccented(runes[i-2])) {
			count++
		}
	}
	return count
}

func (p codePage) isUnlikely(before, r, after rune) bool {
	switch {
	case r == utf8.RuneError, unicode.In(r, unicode.Cc, unicode.Co), r >= '｡' && r <= 'ﾟ':
		return true
	case !unicode.IsLetter(r):
		between := unicode.IsLetter(before) && unicode.IsLetter(after)
		punctuation := strings.ContainsRune("’–—…·\u00a0", r) || r >= '\u3000'
		return between && !punctuation || unicode.In(r, unicode.No, unicode.Sk)
	case !unicode.In(r, p.scripts...), unicode.IsUpper(r) && unicode.IsLower(before):
		return true
	}
	return !unicode.Is(unicode.Latin, r) && (unicode.Is(unicode.Latin, before) || unicode.Is(unicode.Latin, after))
}

func isAccented(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) }
