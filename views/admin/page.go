// Package admin renders staff's pages, in the shop's language. Each page is a method
// of Page. Start with layout.templ, which frames them all, and staff.templ, which is a plain form.
package admin

import (
	"fmt"
	"net/url"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/outbox"
	"shelftalker/lang"
	"shelftalker/views"
)

// Page is what every admin page needs to know.
type Page struct {
	Shop *views.Shop
	User *models.User // nil before signing in
	Path string
	Done string // the name of a flash message, such as "saved", from the address
	Now  time.Time
	Kind models.Kind // of the post that the flash message is about
}

// PostPath is the address of a post's editor.
func PostPath(id int64) string { return fmt.Sprintf("/admin/posts/%d", id) }

// RevisionPath is the address of one saved version of a post.
func RevisionPath(id int64, version int) string {
	return fmt.Sprintf("%s/revisions/%d", PostPath(id), version)
}

// BookPath is the address of a book's admin page.
func BookPath(isbn book.ISBN) string { return "/admin/books/" + string(isbn) }

// listPath is the address of a list, with its tab (?name=value) and its search.
func listPath(path, name, value, text string) string {
	return path + "?" + url.Values{name: {value}, "q": {text}}.Encode()
}

// t is lang.Locale.T in the shop's language.
func (p Page) t(id string, namesAndValues ...any) string { return p.Shop.T(id, namesAndValues...) }

// flash returns the message that Done names, if there is one, and whether it is good news.
func (p Page) flash() (text string, good bool) {
	if p.Shop.Has("done." + p.Done) {
		return p.forKind("done."+p.Done, p.Kind), true
	}
	if p.Shop.Has("warning." + p.Done) {
		return p.t("warning." + p.Done), false
	}
	return "", false
}

// mailError is why a mail failed. That is stored in words, unless the shop's language was not known.
func (p Page) mailError(mail outbox.Message) string {
	if mail.LastError == outbox.InDoubt {
		return p.Shop.Sentence(lang.M(mail.LastError))
	}
	return mail.LastError
}

// within reports whether the page belongs under a tab of the main menu.
func (p Page) within(section string) bool {
	return p.Path == section || section != "/admin" && strings.HasPrefix(p.Path, section)
}

// ago writes roughly how long ago t was.
func (p Page) ago(t time.Time) string {
	switch age := p.Now.Sub(t); {
	case t.IsZero():
		return p.t("ago.never")
	case age < time.Minute:
		return p.t("ago.now")
	case age < time.Hour:
		return p.t("ago.minutes", "Count", int(age.Minutes()))
	case age < 48*time.Hour:
		return p.t("ago.hours", "Count", int(age.Hours()))
	default:
		return p.t("ago.days", "Count", int(age.Hours()/24))
	}
}

// stock is Locale.Stock, except that staff are not invited to ask about unknown stock.
func (p Page) stock(offer book.Offer) string {
	if offer.Stock == book.Unknown {
		return p.t("admin.stock_unknown")
	}
	return p.Shop.Stock(offer)
}

// percent writes a share from 0 to 1, with a decimal if it is under a tenth.
func (p Page) percent(share float64) string {
	if share < 0.1 {
		return p.Shop.Percent(share, 1)
	}
	return p.Shop.Percent(share, 0)
}
