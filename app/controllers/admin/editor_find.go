package admin

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/ownlist"
	views "shelftalker/views/admin"
)

const (
	// fillWait is how long to wait for new books' details when there is no JavaScript to fill them in later.
	fillWait = 1500 * time.Millisecond
)

// FindBooks adds books for the editor's script. It answers with only the report and the new rows.
func (a *Controller) FindBooks(c echo.Context) error {
	form, button, err := a.readPostForm(c)
	if err != nil {
		return err
	}
	before := len(form.Picks)
	if err := a.findBooks(c, form, button, 0); err != nil {
		return err
	}
	rows, err := a.rowsOf(c.Request().Context(), form.Picks[before:])
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Found(form.Report, rows))
}

// findBooks adds the ISBNs that were typed, pasted, uploaded or picked, and searches for anything else typed.
func (a *Controller) findBooks(c echo.Context, form *views.PostForm, button string, wait time.Duration) error {
	before := len(form.Picks)
	form.Report.Scanned = looksLikeISBNs(form.Find) && form.Paste == "" && web.File(c, "list") == nil
	listed := map[book.ISBN]book.Details{}
	picked, wasPicked := strings.CutPrefix(button, "pick ")
	if !wasPicked {
		picked = form.Find
	}
	listing, err := a.scannedListing(c.Request().Context(), picked)
	if err != nil {
		return err
	}
	picked = cmp.Or(string(listing), picked)
	add := func(content []byte) bool { return a.addList(c.Request().Context(), form, listed, content) }
	if looksLikeISBNs(picked) && add([]byte(picked)) && !wasPicked {
		form.Find = ""
	}
	if form.Paste != "" && add([]byte(form.Paste)) {
		form.Paste = ""
	}
	if file := web.File(c, "list"); file != nil {
		add(file)
	}
	if form.Find != "" && !looksLikeISBNs(form.Find) {
		if err := a.search(c.Request().Context(), form); err != nil {
			return err
		}
	}
	form.Report.Taken = form.Paste == "" && !looksLikeISBNs(form.Find)
	if err := a.Store.StoreListed(c.Request().Context(), listed); err != nil {
		return err
	}
	added := models.Content{Picks: form.Picks[before:]}.ISBNs()
	form.Report.Added = len(added)
	if len(added) == 0 {
		return nil
	}
	return a.Cache.AddBooks(c.Request().Context(), added, wait)
}

func hasUnaddedBooks(c echo.Context, form *views.PostForm) bool {
	return form.Paste != "" || looksLikeISBNs(form.Find) || web.File(c, "list") != nil
}

// looksLikeISBNs tells a number or a scan, even a mistyped one, from a title such as 1984.
func looksLikeISBNs(typed string) bool {
	digits := 0
	for _, r := range book.DecodeScans(typed) {
		if unicode.IsDigit(r) {
			digits++
		}
	}
	return digits >= 9
}

// addList adds a list's books to the form, and its titles and authors to listed.
// It reports whether all of the list was used, so that its box can be emptied.
func (a *Controller) addList(ctx context.Context, form *views.PostForm, listed map[book.ISBN]book.Details, content []byte) bool {
	report := &form.Report
	list, err := ownlist.Read(ctx, a.Store, bytes.NewReader(content))
	if err != nil {
		report.Problems = append(report.Problems, a.Shop.Sentence(err))
		return false
	}
	report.Skipped = append(report.Skipped, list.Skipped...)
	for _, caution := range list.Cautions {
		report.Problems = append(report.Problems, a.Shop.Sentence(caution))
	}
	if len(list.Entries)+len(list.Skipped) == 0 {
		report.Problems = append(report.Problems, a.Shop.T("editor.no_isbn"))
	}
	held := models.Content{Picks: form.Picks}.ISBNs()
	fresh := slices.DeleteFunc(slices.Clone(list.Entries), func(e booklist.Entry) bool { return slices.Contains(held, e.ISBN) })
	if total := len(held) + len(fresh); total > models.MaxPicks {
		report.Problems = append(report.Problems, a.Shop.T("editor.too_many", "Number", total, "Limit", models.MaxPicks))
		return false
	}
	maps.Copy(listed, booklist.DetailsOf(list.Entries))
	report.Repeated += len(list.Entries) - len(fresh)
	for _, entry := range fresh {
		form.Picks = append(form.Picks, models.Pick{ISBN: entry.ISBN, Note: entry.Note})
	}
	if slices.ContainsFunc(fresh, func(e booklist.Entry) bool { return e.Note != "" }) {
		report.NoteColumns = append(report.NoteColumns, list.NoteColumns...)
	}
	if slices.ContainsFunc(list.Entries, func(e booklist.Entry) bool { return e.Note != "" && slices.Contains(held, e.ISBN) }) {
		report.Problems = append(report.Problems, a.Shop.T("editor.notes_unused"))
		return false
	}
	return len(list.Entries) > 0
}
