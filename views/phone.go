package views

import (
	"regexp"
	"strings"
)

// firstNumber matches a phone number as people write it, up to any words or a second number after a comma.
var firstNumber = regexp.MustCompile(`\+?\(?\d[\d\pZ\p{Pd}()./]*`)

// PhoneURL is the link that dials the first number in a text. After a country code, the "(0)" is not dialled.
func PhoneURL(text string) string {
	number := firstNumber.FindString(text)
	if strings.HasPrefix(number, "+") || strings.HasPrefix(number, "00") {
		number = strings.Replace(number, "(0)", "", 1)
	}
	return "tel:" + strings.Map(func(r rune) rune {
		if r == '+' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, number)
}
