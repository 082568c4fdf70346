package parse

import (
	"bytes"
	"regexp"
	"strings"

	"shelftalker/lang"
)

var (
	firewallWords    = regexp.MustCompile(`(?i)firewall|mod_?security|captcha|bot[ -]protection|just a moment|attention required|checking your browser|(?:request|been) (?:blocked|rejected)|error code: 1\d{3}`)
	maintenanceWords = regexp.MustCompile(`(?i)maintenance|coming soon|back soon|under construction`)
	pageHeading      = regexp.MustCompile(`(?is)<(?:title|h1)[^>]*>([^<]*)`)
)

// IsWebPage reports whether body starts with a tag.
func IsWebPage(body []byte) bool { return bytes.HasPrefix(trimReply(body), []byte("<")) }

// Headings returns a page's title and first heading. Only they are searched for a cause, since the rest of a page may
// mention anything.
func Headings(page []byte) string {
	var found []string
	for _, match := range pageHeading.FindAllSubmatch(page, 2) {
		found = append(found, string(match[1]))
	}
	return strings.Join(found, " ")
}

// ErrWebPage says that the reply is an ordinary web page, where JSON was expected.
var ErrWebPage = lang.Error("reply_error.web_page")

// pageError gives the likely reason why a web page came instead of JSON.
func pageError(page []byte) error {
	switch heading := Headings(page); {
	case firewallWords.MatchString(heading):
		return lang.Error("reply_error.firewall_page")
	case maintenanceWords.MatchString(heading):
		return lang.Error("reply_error.maintenance_page")
	}
	return ErrWebPage
}

// MentionsFirewall reports whether text has a phrase that firewalls use when they block a request.
func MentionsFirewall(text string) bool { return firewallWords.MatchString(text) }

// MentionsMaintenance reports whether text says that a site is closed for maintenance.
func MentionsMaintenance(text string) bool { return maintenanceWords.MatchString(text) }
