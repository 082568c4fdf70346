package listings

import (
	"slices"
	"strings"

	"shelftalker/app/words"
)

// workAuthor is a person's name, folded.
type workAuthor struct {
	surname string // its last word only, since nobody can tell where "Gabriel García Márquez" divides
	given   []string
}

var (
	nameTitles = newWordSet(`by par sir dame dr prof jr sr ii iii iv phd md`)
	// noAuthors are what tills and catalogues write when they do not know.
	noAuthors = newWordSet(`unknown various not_applicable not_available no_author none na n_a collectif inconnu divers diverse unbekannt`)

	nameSigns = strings.NewReplacer("'", "", "’", "", "Ph.D", "", "Ph. D", "", "M.D.", "", " and ", "&", " AND ", "&", " et ", "&", " und ", "&", " with ", "&")
)

// readWorkAuthor reads the first name in text: "Jane Austen", "Austen, Jane" or "AUSTEN Jane".
func readWorkAuthor(text string) workAuthor {
	text = firstPerson(nameSigns.Replace(text))
	front, back, _ := strings.Cut(text, ",")
	names, afterComma := nameWords(front), nameWords(back)
	switch {
	case len(afterComma) == 0 && startsWithSurname(front) && len(names) > 1:
		names = append(names[1:], names[0])
	case len(afterComma) == 0:
	case startsWithTitle(back): // a library's "Kurt, Jr. Vonnegut"
		names = append(names, afterComma...)
	case len(names) > 1 && len(afterComma) > 1 && len(afterComma[len(afterComma)-1]) > 3: // "Neil Gaiman, Terry Pratchett"
	default:
		names = append(afterComma, names...)
	}
	if len(names) == 0 || noAuthors.hasAny(names[:min(2, len(names))]) && !isPerson(names) {
		return workAuthor{}
	}
	return workAuthor{surname: names[len(names)-1], given: names[:len(names)-1]}
}

// isPerson keeps "N. A. Smith" and "An Na" from being taken for "N/A".
func isPerson(names []string) bool {
	return names[0] == "n" && len(names) > 2 || len(names) == 2 && slices.Contains(names, "na")
}

// firstPerson drops further authors and roles. "Deborah and James Howe" stays whole, since the surname is at its end.
func firstPerson(text string) string {
	at := strings.IndexAny(text, "/;&([")
	if at < 0 {
		return text
	}
	sharesSurname := text[at] == '&' && !strings.ContainsAny(strings.TrimSpace(text[:at]), " ,")
	if sharesSurname || strings.EqualFold(text, "n/a") {
		return text
	}
	return text[:at]
}

func nameWords(text string) []string {
	return slices.DeleteFunc(strings.Fields(words.Fold(text)), nameTitles.has)
}

func startsWithTitle(text string) bool {
	first, _, _ := strings.Cut(words.Fold(text), " ")
	return nameTitles[first]
}

// startsWithSurname is true of "HUGO Victor", as French tills write it, and not of "JRR Tolkien".
func startsWithSurname(text string) bool {
	first, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
	return len(first) > 3 && !strings.Contains(first, ".") && first == strings.ToUpper(first) && rest != strings.ToUpper(rest)
}

// mayBe compares the given names of two authors who have one surname. J. K. may be Joanne or JK, but Brian is not Frank.
func (a workAuthor) mayBe(b workAuthor) bool {
	if len(a.given) == 0 || len(b.given) == 0 {
		return true
	}
	return a.goesBy(b.given[0]) || b.goesBy(a.given[0])
}

// isNamedBy reports that text is only the author's name, as "Austen, Jane" is and "A Memoir of Jane Austen" is not.
func (a workAuthor) isNamedBy(text string) bool {
	named := readWorkAuthor(text)
	if a.surname == "" || named.surname != a.surname || !named.mayBe(a) {
		return false
	}
	strangers := 0
	for _, name := range named.given {
		sameInitial := func(given string) bool { return given[0] == name[0] }
		if len(name) > 1 && !slices.ContainsFunc(a.given, sameInitial) {
			strangers++
		}
	}
	return strangers == 0 || len(a.given) == 0 && len(named.given) == 1
}

func (a workAuthor) goesBy(name string) bool {
	const enough = 4 // letters, so that Philip is Phillip
	if strings.HasPrefix(a.given[0], name[:min(enough, len(name))]) {
		return true
	}
	if len(name) > 1 && slices.Contains(a.given, name) { // "E. Annie Proulx"
		return true
	}
	return len(name) == 2 && len(a.given) == 2 && name[0] == a.given[0][0] && name[1] == a.given[1][0]
}
