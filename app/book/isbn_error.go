package book

import (
	"fmt"
	"strconv"
)

// isbnError says why some text is not an ISBN. It implements lang.Translatable, so that the admin pages can show it in
// the shop's language. It carries its own English text because package lang imports this one and so cannot be imported.
type isbnError struct {
	id      string // of the message in the language files
	blanks  []any  // the names and values of the message's blanks
	english string
}

func (e *isbnError) Error() string { return e.english }

// Translation implements lang.Translatable.
func (e *isbnError) Translation() (id string, namesAndValues []any) { return e.id, e.blanks }

var (
	errMisplacedX = &isbnError{id: "isbn_error.misplaced_x", english: "an X may only be the last of ten characters"}
	errPrefix     = &isbnError{id: "isbn_error.prefix", english: "a 13-digit ISBN starts with 978 or 979"}
	errCheckDigit = &isbnError{id: "isbn_error.check_digit", english: "its check digit does not match, so a digit is mistyped"}
)

func lengthError(digits int) error {
	noun := "digits"
	if digits == 1 {
		noun = "digit"
	}
	return &isbnError{"isbn_error.length", []any{"Count", digits}, fmt.Sprintf("it has %d %s, and an ISBN has 10 or 13", digits, noun)}
}

func characterError(r rune) error {
	quoted := strconv.QuoteRune(r) // escapes a character that cannot be printed
	return &isbnError{"isbn_error.character", []any{"Character", quoted[1 : len(quoted)-1]}, "it contains " + quoted + ", which is not a digit"}
}
