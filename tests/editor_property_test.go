package tests

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// Every word that the writers type is different, so each can be followed.
var typedWord = regexp.MustCompile(`word\d+x`)

type wordSet map[string]bool

func wordsIn(text string) wordSet {
	set := wordSet{}
	for _, word := range typedWord.FindAllString(text, -1) {
		set[word] = true
	}
	return set
}

// openEditor is the editor on somebody's screen.
type openEditor struct {
	page *rig.Page
	form *rig.Form
	// before is what the writer saw on the way here, if this page is a question about a save.
	before wordSet
}

func (e openEditor) typed() wordSet { return wordsIn(fmt.Sprint(e.form.Fields)) }

// seen is what is in the fields, and in any versions that are shown above them.
func (e openEditor) seen() wordSet {
	set := wordsIn(e.page.Body)
	maps.Copy(set, e.typed())
	return set
}

func (e openEditor) showsPublic() bool { return e.page.Find(".actions [value=unpublish]").Length() > 0 }

// writer has a tab, with the pages that Back leads to before the present one.
type writer struct {
	name   string
	client *rig.Client
	pages  []openEditor
}

func (w *writer) editor() openEditor { return w.pages[len(w.pages)-1] }

func (w *writer) show(page *rig.Page) {
	w.pages = append(w.pages, openEditor{page, page.Form("#editor"), wordSet{}})
}

// editorModel is what two writers know of one post.
type editorModel struct {
	*shop
	random *rand.Rand
	note   func(string, ...any)

	words   int
	saved   wordSet // somebody was told that these are saved
	cleared wordSet // somebody had these before them, and pressed a button that shows them to visitors
}

func TestTheEditorLosesNoWordsAndPublishesNoneUnseen(t *testing.T) {
	playSequences(t, func(t *testing.T, random *rand.Rand, note func(string, ...any)) {
		s := openShop(t, rig.SQLite(t), nil)
		s.save(models.Content{Title: "Picks", Intro: "One.\n\nTwo.\n\nThree.", Picks: picks(rig.ISBNs(2)...)})
		m := &editorModel{shop: s, random: random, note: note, saved: wordSet{}, cleared: wordSet{}}
		writers := []*writer{{name: "ann"}, {name: "bob"}}
		for _, w := range writers {
			w.client = s.staff(w.name+"@shop.example", models.Editor)
			m.open(w)
		}
		steps := []func(*writer){m.open, m.back, m.wait, m.write, m.write, m.write, m.press, m.press, m.press, m.press}
		for i := 0; i < 70 && !t.Failed(); i++ {
			s.clock.Advance(time.Second)
			pick(random, steps)(pick(random, writers))
		}
		m.checkHistory()
	})
}

func (m *editorModel) open(w *writer) {
	m.note("%s opens the post", w.name)
	w.show(w.client.Get("/admin/posts/1"))
}

// back returns to a page as it was left, as from a browser's memory. What a browser that loads it again does is tested in one.
func (m *editorModel) back(w *writer) {
	m.note("%s goes back", w.name)
	w.pages = w.pages[:max(1, len(w.pages)-1)]
}

func (m *editorModel) wait(*writer) {
	m.note("an hour passes")
	m.clock.Advance(time.Hour)
}

// write adds a word to a field or a paragraph, or types it over what is there.
func (m *editorModel) write(w *writer) {
	m.words++
	word, form := fmt.Sprintf("word%dx", m.words), w.editor().form
	field := pick(m.random, []string{"title", "byline", "intro", "intro", noteOn(1), noteOn(2)})
	parts := strings.Split(form.Fields.Get(field), "\n\n")
	at := m.random.IntN(len(parts))
	if m.random.IntN(3) == 0 || len(parts[at]) > 60 {
		parts[at] = ""
	}
	parts[at] = strings.TrimSpace(parts[at] + " " + word)
	form.Fill(field, strings.Join(parts, "\n\n"))
	m.note("%s makes the %s %q", w.name, field, form.Fields.Get(field))
}

// chooseButton picks an answer to the conflict that is shown, or else any button that saves.
func (m *editorModel) chooseButton(e openEditor) string {
	buttons := e.page.Find("#conflict button")
	if buttons.Length() == 0 {
		buttons = e.page.Find(".actions .row > button:not([value=preview]), [value=schedule], [value=publish-now]")
	}
	button := buttons.Eq(m.random.IntN(buttons.Length())).AttrOr("value", "")
	if button == "schedule" {
		day, clock, _ := strings.Cut(m.clock.Now().Add(90*time.Minute).Format("2006-01-02 15:04"), " ")
		e.form.Fields.Set("publish_day", day)
		e.form.Fields.Set("publish_time", clock)
	}
	return button
}

func (m *editorModel) press(w *writer) {
	e := w.editor()
	button := m.chooseButton(e)
	before := m.wordsOf(m.post(1).Content())
	page := e.form.Press(button)
	m.note("%s presses %q at version %s: %d", w.name, button, e.form.Fields.Get("version"), page.Status)
	w.show(page)
	post := m.post(1)
	after := m.wordsOf(post.Content())
	if page.Status != http.StatusOK {
		rig.Equal(m.t, "a refusal changes nothing", maps.Equal(before, after), true)
		m.checkWithin("a refusal keeps what was typed", m.unsaved(e.typed()), w.editor().seen())
		maps.Copy(w.editor().before, e.before)
		maps.Copy(w.editor().before, e.seen())
		return
	}

	maps.Copy(m.saved, e.typed())
	takesDown := strings.HasSuffix(button, "unpublish")
	if !takesDown && (e.showsPublic() || strings.HasPrefix(button, "publish") || button == "schedule") {
		maps.Copy(m.cleared, e.seen())
	}
	maps.Copy(after, e.before)
	maps.Copy(after, e.seen())
	m.checkWithin("only words that the writer has seen are taken out", before, after)
	if takesDown {
		m.Get("/posts/" + post.Slug).Is(http.StatusNotFound)
	}
	if post.PublishedAt != nil {
		m.checkWithin("what is published or scheduled has been seen", m.wordsOf(post.Content()), m.cleared)
	}
}

func (m *editorModel) unsaved(words wordSet) wordSet {
	maps.DeleteFunc(words, func(word string, _ bool) bool { return m.saved[word] })
	return words
}

func (m *editorModel) checkHistory() {
	var revisions []models.Revision
	rig.Check(m.t, m.app.DB.Find(&revisions).Error)
	m.checkWithin("saved words are in the history", m.saved, m.wordsOf(revisions))
}

func (m *editorModel) wordsOf(value any) wordSet {
	encoded, err := json.Marshal(value)
	rig.Check(m.t, err)
	return wordsIn(string(encoded))
}

func (m *editorModel) checkWithin(rule string, some, all wordSet) {
	m.t.Helper()
	for word := range some {
		if !all[word] {
			m.t.Errorf("%s: not so for %s", rule, word)
		}
	}
}
