package contact

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/nyaruka/phonenumbers"

	"shelftalker/app/words"
)

const (
	// maxPhone is the longest phone number, with its extension or remark, in characters.
	maxPhone = 100

	fewestDigits = 6
	mostDigits   = 17
)

var (
	// number matches digits with the signs that people write among them.
	number = regexp.MustCompile(`\(?\+?\(?\d(?:[\pZ\p{Pd}−()./]*\d)*`)
	// label matches what may stand before a number, such as "mobile: ".
	label = regexp.MustCompile(`^[\pL\pZ.:()]*$`)
	// loosePlus matches the plus of "+ 44".
	loosePlus = regexp.MustCompile(`\+ (\(?\d)`)
)

// parsePhone accepts one number, with any label before it and any extension or remark after it.
func parsePhone(typed string) string {
	text := loosePlus.ReplaceAllString(cutScheme(Clean(typed), "tel:"), "+$1")
	before, found, after := cutNumber(text)
	_, second, _ := cutNumber(after)
	switch digits := len(words.Digits(found)); {
	case digits < fewestDigits, digits > mostDigits, utf8.RuneCountInString(text) > maxPhone:
		return ""
	case !label.MatchString(before), second != "":
		return ""
	}
	return text
}

// cutNumber finds the first number that is long enough to be a phone's. found is "" if there is none.
func cutNumber(text string) (before, found, after string) {
	for _, span := range number.FindAllStringIndex(text, -1) {
		found = text[span[0]:span[1]]
		// A bracket that opens after the number begins a remark, as in "555 0147 (9 to 5)".
		open := strings.LastIndexByte(found, '(')
		if open > strings.LastIndexByte(found, ')') && len(words.Digits(found[:open])) >= fewestDigits {
			found = strings.TrimSpace(found[:open])
		}
		if len(words.Digits(found)) >= fewestDigits {
			return text[:span[0]], found, text[span[0]+len(found):]
		}
	}
	return text, "", ""
}

// Dial returns the first phone number in a text as it is dialled: digits, after a plus if it has one.
func Dial(text string) string {
	text = loosePlus.ReplaceAllString(Clean(text), "+$1")
	_, found, _ := cutNumber(text)
	if found == "" { // a short number
		found = number.FindString(text)
	}
	international := strings.Contains(found, "+")
	if international || strings.HasPrefix(found, "00") {
		found = strings.Replace(found, "(0)", "", 1)
	}
	if international {
		return "+" + words.Digits(found)
	}
	return words.Digits(found)
}

// Canonical is the same for all ways of writing one number, such as +12125550147. country is the shop's, as "US". If that
// is "", a number without a country's code stays as it is dialled.
func Canonical(phone, country string) string {
	dialled := Dial(phone)
	if country == "" && strings.HasPrefix(dialled, "00") {
		dialled = "+" + dialled[2:]
	}
	parsed, err := phonenumbers.Parse(dialled, country)
	if err != nil {
		return dialled
	}
	return phonenumbers.Format(parsed, phonenumbers.E164)
}

// SamePhone reports whether two texts are one number. A shop whose country is "" is taken to be in that of either number.
func SamePhone(a, b, country string) bool {
	for _, phone := range []string{a, b} {
		if country == "" {
			country = CountryOf(phone)
		}
	}
	return Canonical(a, country) == Canonical(b, country)
}

// PhoneSpellings lists the digits of a number as it is dialled from abroad, at home, and without the 0 that some dial there.
func PhoneSpellings(phone, country string) []string {
	parsed, err := phonenumbers.Parse(Canonical(phone, country), "")
	if err != nil {
		return []string{Dial(phone)}
	}
	significant := phonenumbers.GetNationalSignificantNumber(parsed)
	atHome := words.Digits(phonenumbers.Format(parsed, phonenumbers.NATIONAL))
	countryCode := strconv.Itoa(int(parsed.GetCountryCode()))
	return []string{countryCode + significant, countryCode + atHome, atHome, significant}
}

// CountryOf returns the main country of a number's country code, such as "GB" for +44; "" for a number that has none.
func CountryOf(phone string) string {
	parsed, err := phonenumbers.Parse(Canonical(phone, ""), "")
	if err != nil {
		return ""
	}
	country := phonenumbers.GetRegionCodeForCountryCode(int(parsed.GetCountryCode()))
	if !IsCountry(country) {
		return ""
	}
	return country
}

// IsCountry reports whether code is the two capital letters of a country that has phone numbers.
func IsCountry(code string) bool { return phonenumbers.GetCountryCodeForRegion(code) != 0 }
