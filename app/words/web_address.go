package words

import (
	"net/url"
	"strings"
	"unicode"
)

// IsWebAddress reports whether text is a whole http or https address, and so is safe to link to.
func IsWebAddress(text string) bool {
	address, err := url.Parse(text)
	return err == nil && (address.Scheme == "https" || address.Scheme == "http") && address.Hostname() != "" && !strings.ContainsFunc(text, unicode.IsSpace)
}

// WebAddress completes an address that was typed without its scheme, such as www.shop.example.
func WebAddress(typed string) string {
	if host, _, _ := strings.Cut(typed, "/"); strings.Contains(host, ".") && !strings.ContainsAny(host, ":@ ") {
		return "https://" + typed
	}
	return typed
}
