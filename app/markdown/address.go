package markdown

import (
	"regexp"
	"strings"

	"shelftalker/app/words"
)

var (
	// mailAddress also matches one that was typed after the "https://" that the Link button offers.
	mailAddress = regexp.MustCompile(`^(?:https?://)?([^\s@/:?#]+@[^\s@/:?#]+\.\pL{2,})$`)
	// doubledScheme matches the Link button's "https://" before an address that was pasted with its own scheme.
	doubledScheme = regexp.MustCompile(`(?i)^https://(https?://|mailto:|tel:)`)
	// fileName matches a relative link that would otherwise pass for a host.
	fileName = regexp.MustCompile(`(?i)^[^/]+\.(html?|php|pdf|xml|ics|txt|csv|jpe?g|png)([?#]|$)`)
)

// completeAddress gives a link's address the scheme that its writer left out, so that it is not taken for a page of the shop.
func completeAddress(typed string) string {
	if doubledScheme.MatchString(typed) {
		typed = typed[len("https://"):]
	}
	if found := mailAddress.FindStringSubmatch(typed); found != nil {
		return "mailto:" + found[1]
	}
	if fileName.MatchString(typed) && !strings.HasPrefix(typed, "www.") {
		return typed
	}
	return words.WebAddress(typed)
}
