// Package admin draws staff's pages. They are in English.
package admin

import (
	"fmt"
	"net/url"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/views"
)

// Page is what every admin page needs to know.
type Page struct {
	Shop *views.Shop
	User *models.User // nil before signing in
	Path string
	Done string // names what was just done
	Now  time.Time
}

// PostPath is a post's editor.
func PostPath(id int64) string { return fmt.Sprintf("/admin/posts/%d", id) }

// RevisionPath is one save of a post.
func RevisionPath(id int64, version int) string {
	return fmt.Sprintf("%s/revisions/%d", PostPath(id), version)
}

// BookPath is a book's admin page.
func BookPath(isbn book.ISBN) string { return "/admin/books/" + string(isbn) }

// filtered is a list's address with its tab and its search.
func filtered(path, name, value, text string) string {
	return path + "?" + url.Values{name: {value}, "q": {text}}.Encode()
}

// report puts Done in words, and says whether it is good news.
func (p Page) report() (text string, good bool) {
	if text, ok := map[string]string{
		"saved":              "Saved.",
		"saved-draft":        "Saved as a draft. Visitors cannot see it.",
		"saved-published":    "Saved. The post is published.",
		"saved-scheduled":    "Saved. The post will appear at the time you chose.",
		"saved-trash":        "Saved. The post is still in the trash.",
		"trashed":            "The post is in the trash. You can restore it from here.",
		"restored":           "The post is out of the trash.",
		"deleted":            "The post is deleted.",
		"revision":           "The earlier version is restored.",
		"refreshed":          "The supplier has answered, so this is up to date.",
		"vanished-confirmed": "Their prices are removed. A book gets its price back if the supplier lists it again.",
		"new":                "The reservation is open again.",
		"ready":              "Marked as ready.",
		"collected":          "Marked as collected.",
		"cancelled":          "The reservation is cancelled.",
		"password":           "Your password is changed, and your other browsers are signed out.",
		"staff-added":        "The account is ready. Give your colleague the password in person.",
		"staff-removed":      "The account is removed.",
		"signed-out":         "You are signed out.",
	}[p.Done]; ok {
		return text, true
	}
	return map[string]string{
		"saved-unscheduled": "Saved as a draft. The day and time do not count until you press Schedule.",
		"refreshing":        "The supplier is slow. The new prices will appear when it answers.",
		"refresh-failed":    "The supplier did not give a usable answer, so the prices that we had are kept.",
		"refresh-vanished":  "The supplier has stopped listing a book that it had. The last known price is kept until it says so again.",
		"no-supplier":       "There is nothing to check prices with: no supplier is set up.",
		"overtaken":         "A colleague has just saved this post, so nothing was restored. Look at their version first.",
		"already-closed":    "That reservation had just been closed, by the visitor or a colleague.",
	}[p.Done], false
}

func (p Page) within(section string) bool {
	return p.Path == section || section != "/admin" && strings.HasPrefix(p.Path, section)
}

// when writes a moment on the shop's clocks.
func (p Page) when(t time.Time) string { return t.In(p.Shop.Zone).Format("2 Jan 2006, 15:04") }

// ago writes an age roughly.
func (p Page) ago(t time.Time) string {
	switch age := p.Now.Sub(t); {
	case t.IsZero():
		return "never"
	case age < time.Minute:
		return "just now"
	case age < time.Hour:
		return words.Count(int(age.Minutes()), "minute") + " ago"
	case age < 48*time.Hour:
		return words.Count(int(age.Hours()), "hour") + " ago"
	default:
		return words.Count(int(age.Hours()/24), "day") + " ago"
	}
}

func stockWords(offer book.Offer) string {
	switch {
	case offer.Stock == book.InStock && offer.Count > 0:
		return fmt.Sprintf("%d in stock", offer.Count)
	case offer.Stock == book.Unknown:
		return "Stock unknown"
	}
	return capital(strings.ReplaceAll(string(offer.Stock), "_", " "))
}

func capital[S ~string](word S) string { return strings.ToUpper(string(word[:1])) + string(word[1:]) }
