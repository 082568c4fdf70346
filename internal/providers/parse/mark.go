package parse

import (
	"regexp"

	"shelftalker/app/book"
)

// markedCode takes no ISBN-10, since one in eleven of any shop's ten-digit codes would pass for one.
var markedCode = regexp.MustCompile(`^(97[89]\d{10})(?:[-_./ ]{0,3}(\pL[\pL\d_ -]{0,29}))?$`)

// MarkedISBN reads an ISBN-13 and the letters after it, if there are any, as in 9780393356182S or 9780393356182-USED. Any other
// code gives "".
func MarkedISBN(code string) (isbn book.ISBN, mark string) {
	match := markedCode.FindStringSubmatch(code)
	if match == nil {
		return "", ""
	}
	isbn, err := book.ParseISBN(match[1])
	if err != nil {
		return "", ""
	}
	return isbn, match[2]
}
