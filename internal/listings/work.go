package listings

import (
	"slices"
	"strings"

	"shelftalker/app/book"
)

// Work is what a book's title, authors and ISBN say of the work that it is an edition of. The zero Work matches nothing.
type Work struct {
	key    string
	author workAuthor
	workTitle
}

// WorkOf reads a book's description. isbn is "" for a book without one. Only the first author counts, since translators and
// illustrators, who differ between editions, may follow.
func WorkOf(isbn book.ISBN, title string, authors []string) Work {
	parts := splitTitle(title)
	name := authorAmong(parts)
	if len(authors) > 0 && strings.TrimSpace(authors[0]) != "" {
		name = authors[0]
	}
	author := readWorkAuthor(name)
	w := Work{author: author, workTitle: readWorkTitle(parts, author)}
	if w.name == "" || author.surname == "" {
		return Work{}
	}
	w.key = w.name + " " + author.surname
	if w.language == "" {
		w.language = languageOfISBN(isbn)
	}
	return w
}

// Key is equal for all books that may be one work, and "" for a book that can match nothing. It leaves out the volume, the subtitle
// and the language, so that Editions sees what else a title might mean.
func (w Work) Key() string { return w.key }

// Editions returns the indexes of those candidates that are editions of w. Pass every other book with w's key, since a third book can
// put a pair in doubt. Among the same books it is symmetric, but it is not transitive.
func (w Work) Editions(candidates []Work) []int {
	if w.key == "" {
		return nil
	}
	all := namesakes{w}
	for _, candidate := range candidates {
		if candidate.key == w.key {
			all = append(all, candidate)
		}
	}
	var found []int
	for i, candidate := range candidates {
		if candidate.key == w.key && all.oneWork(w, candidate) {
			found = append(found, i)
		}
	}
	return found
}

// namesakes are all the books that have one key.
type namesakes []Work

func (all namesakes) oneWork(a, b Work) bool {
	switch {
	case a.contradicts(b), !a.remarksAgree(b), all.volumeOf(a) != all.volumeOf(b):
		return false
	case a.subtitle != b.subtitle && !a.describes && !b.describes:
		return false
	case (a.language == "" || b.language == "") && !all.oneLanguage():
		return false
	}
	// "Magician" is not "Magician: A Life" if it might as well be "Magician: A History".
	return !slices.ContainsFunc(all, func(third Work) bool {
		return !third.derived && third.contradicts(a) != third.contradicts(b)
	})
}

// contradicts reports that the two books say different things. What only one of them says is no contradiction.
func (w Work) contradicts(other Work) bool {
	return bothSayOtherwise(w.language, other.language) ||
		bothSayOtherwise(w.volume, other.volume) ||
		bothSayOtherwise(w.place, other.place) ||
		bothSayOtherwise(w.subtitle, other.subtitle) ||
		!w.author.mayBe(other.author)
}

// remarksAgree keeps "Scales (Piano)" from "Scales (Violin)", and "Drift: Poems" from "Drift: A Novel". That is too weak a sign to put
// a third book in doubt.
func (w Work) remarksAgree(other Work) bool {
	sameAside := strings.Contains(w.aside, other.aside) || strings.Contains(other.aside, w.aside)
	return sameAside && !bothSayOtherwise(w.genre, other.genre)
}

func bothSayOtherwise(a, b string) bool { return a != "" && b != "" && a != b }

// volumeOf takes "(Book 2)" for a volume, unless another book shows that it is a place in a series, as "(Harry Potter, #2)" does.
func (all namesakes) volumeOf(w Work) string {
	showsSeries := func(other Work) bool { return other.volume == "" && other.place == w.volume }
	if w.mayBePlace && slices.ContainsFunc(all, showsSeries) {
		return ""
	}
	return w.volume
}

// oneLanguage reports that nothing hints at a translation, so that a book without an ISBN can be taken to be in the language of the rest.
func (all namesakes) oneLanguage() bool {
	language := ""
	for _, w := range all {
		if w.namesLanguage || bothSayOtherwise(language, w.language) {
			return false
		}
		if w.language != "" {
			language = w.language
		}
	}
	return true
}
