package admin

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

const (
	// fillWait is the time that new books get to arrive when no script will fill them in later.
	fillWait   = 1500 * time.Millisecond
	searchWait = 6 * time.Second
)

// FindBooks is the editor's "add" for its script: it answers with the report and the new rows alone.
func (a *Controller) FindBooks(c echo.Context) error {
	form, err := a.readPostForm(c)
	if err != nil {
		return err
	}
	before := len(form.Picks)
	if err := a.findBooks(c, form, 0); err != nil {
		return err
	}
	rows, err := a.rowsOf(c.Request().Context(), form.Picks[before:])
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Found(form.Report, rows))
}

// findBooks adds the ISBNs that were typed, pasted, uploaded or picked, and searches for anything else typed.
func (a *Controller) findBooks(c echo.Context, form *views.PostForm, wait time.Duration) error {
	before := len(form.Picks)
	form.Report.Scanned = looksLikeISBNs(form.Find) && form.Paste == "" && web.File(c, "list") == nil
	listed := map[book.ISBN]book.Details{}
	if picked, ok := strings.CutPrefix(c.FormValue("action"), "pick "); ok {
		addList(form, listed, []byte(picked))
	} else if looksLikeISBNs(form.Find) && addList(form, listed, []byte(form.Find)) {
		form.Find = ""
	}
	if form.Paste != "" && addList(form, listed, []byte(form.Paste)) {
		form.Paste = ""
	}
	if file := web.File(c, "list"); file != nil {
		addList(form, listed, file)
	}
	if form.Find != "" && !looksLikeISBNs(form.Find) {
		a.search(c.Request().Context(), form)
	}
	form.Report.Taken = form.Paste == "" && !looksLikeISBNs(form.Find)
	if err := a.Store.StoreListed(c.Request().Context(), listed); err != nil {
		return err
	}
	added := models.Content{Picks: form.Picks[before:]}.ISBNs()
	if form.Report.Added = len(added); len(added) == 0 {
		return nil
	}
	return a.Cache.Introduce(c.Request().Context(), added, wait)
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
// It reports whether the list has served its purpose, so that its box can be emptied.
func addList(form *views.PostForm, listed map[book.ISBN]book.Details, content []byte) bool {
	report := &form.Report
	list, err := booklist.Read(bytes.NewReader(content))
	if err != nil {
		report.Problems = append(report.Problems, sentence(err))
		return false
	}
	report.Skipped, report.Problems = append(report.Skipped, list.Skipped...), append(report.Problems, list.Warnings...)
	if len(list.Entries)+len(list.Skipped) == 0 {
		report.Problems = append(report.Problems, "No ISBN was found in that.")
	}
	held := models.Content{Picks: form.Picks}.ISBNs()
	fresh := slices.DeleteFunc(slices.Clone(list.Entries), func(e booklist.Entry) bool { return slices.Contains(held, e.ISBN) })
	if total := len(held) + len(fresh); total > models.MaxPicks {
		report.Problems = append(report.Problems,
			fmt.Sprintf("That would make %d books, and a post holds up to %d, so none was added. Split the list.", total, models.MaxPicks))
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
		report.Problems = append(report.Problems, "The list has notes for books that were in the post already. Those were not used: copy them across if you want them.")
		return false
	}
	return len(list.Entries) > 0
}

func (a *Controller) search(ctx context.Context, form *views.PostForm) {
	ctx, cancel := context.WithTimeout(ctx, searchWait)
	defer cancel()
	report := &form.Report
	ask := func(ctx context.Context) (err error) {
		report.Results, err = a.Sources.Search.Search(ctx, form.Find)
		return err
	}
	var err error
	switch source, _ := a.Sources.Search.(bookapi.Source); {
	case a.Sources.Search == nil:
		err = models.Refusal("no source of books that can be searched is set up")
	case utf8.RuneCountInString(form.Find) > maxFilter:
		err = fmt.Errorf("a search may have up to %d characters", maxFilter)
	case source != nil && a.Sources.Offers != nil && source.Name() == a.Sources.Offers.Name():
		err = a.Cache.Ask(ctx, ask)
	default:
		err = ask(ctx)
	}
	if ctx.Err() != nil {
		err = models.Refusal("the supplier is taking too long")
	}
	if err != nil {
		report.Problems = append(report.Problems, "The search did not work: "+err.Error()+". You can still add books by ISBN.")
	} else if len(report.Results) == 0 {
		report.Problems = append(report.Problems, "Nothing was found for “"+form.Find+"”.")
	}
	held := models.Content{Picks: form.Picks}.ISBNs()
	report.Results = slices.DeleteFunc(report.Results, func(b book.Book) bool { return slices.Contains(held, b.ISBN) })
}
