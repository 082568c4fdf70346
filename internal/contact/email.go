package contact

import (
	"net/mail"
	"strings"

	"golang.org/x/net/idna"
)

// maxEmail is the longest address that SMTP carries, in bytes.
const maxEmail = 254

// Email reads one address, with or without a name before it, and returns it cleaned. It returns "" for anything else.
func Email(typed string) string {
	text := strings.TrimRight(cutScheme(Clean(typed), "mailto:"), ".,; ")
	parsed, err := mail.ParseAddress(text)
	if err != nil || !IsEmail(parsed.Address) {
		return ""
	}
	return parsed.Address
}

// IsEmail reports whether text is a single address with no display name, safe to put in a mail header unchanged.
func IsEmail(text string) bool {
	parsed, err := mail.ParseAddress(text)
	if err != nil || parsed.Address != text || len(text) > maxEmail || len(ASCII(text)) > maxEmail {
		return false
	}
	_, domain := split(text)
	return strings.Contains(domain, ".")
}

// ASCII returns an address as a mail server needs it: clean, and with a domain such as bücher.example in punycode.
func ASCII(address string) string {
	mailbox, domain := split(Clean(address))
	if isASCII(domain) {
		return mailbox + domain
	}
	encoded, err := idna.Lookup.ToASCII(domain)
	if err != nil {
		return mailbox + domain // the server will say what is wrong with it
	}
	return mailbox + encoded
}

// Spellings lists the ways in which one address can be written, in lower case: with its domain in punycode, and without.
func Spellings(address string) []string {
	mailbox, domain := split(strings.ToLower(ASCII(address)))
	decoded, err := idna.Lookup.ToUnicode(domain)
	if err != nil || decoded == domain {
		return []string{mailbox + domain}
	}
	return []string{mailbox + domain, mailbox + decoded}
}

// split cuts an address after its last @.
func split(address string) (mailbox, domain string) {
	at := strings.LastIndexByte(address, '@')
	return address[:at+1], address[at+1:]
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > 0x7f })
}
