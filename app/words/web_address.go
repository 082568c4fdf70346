package words

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"
)

// IsWebAddress reports whether text is a whole http or https address, and so is safe to link to.
func IsWebAddress(text string) bool {
	address, err := url.Parse(text)
	return err == nil && (address.Scheme == "https" || address.Scheme == "http") && address.Hostname() != "" && !strings.ContainsFunc(text, unicode.IsSpace)
}

// startsWithHost matches a web address without its scheme, as browsers show it.
var startsWithHost = regexp.MustCompile(`^[\pL\pM\d_-]+(\.[\pL\pM\d_-]+)+(:\d+)?([/?#]|$)`)

// WebAddress completes an address that was typed without its scheme, such as www.shop.example.
func WebAddress(typed string) string {
	if startsWithHost.MatchString(typed) {
		return "https://" + typed
	}
	return typed
}
