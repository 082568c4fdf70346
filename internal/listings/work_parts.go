package listings

import (
	"slices"
	"strings"

	"shelftalker/app/words"
)

// titlePart is a stretch of a title. "Emma: A Novel (Penguin Classics) - Paperback" has four.
type titlePart struct {
	text      string
	bracketed bool
	dashed    bool // it follows a dash
}

// splitTitle cuts a title at colons, semicolons, dashes between spaces, and brackets. The title proper comes first and the brackets last.
func splitTitle(title string) []titlePart {
	rest, bracketed := cutBrackets(strings.ReplaceAll(title, "&amp;", "&"))
	parts := make([]titlePart, 0, 2+len(bracketed))
	for stretch := range strings.FieldsFuncSeq(rest, func(r rune) bool { return r == ':' || r == ';' }) {
		dashed := false
		for text := range strings.SplitSeq(withPlainDashes(stretch), " - ") {
			parts = append(parts, titlePart{text: text, dashed: dashed})
			dashed = true
		}
	}
	for _, text := range bracketed {
		parts = append(parts, titlePart{text: text, bracketed: true})
	}
	return parts
}

func withPlainDashes(text string) string {
	for _, dash := range []string{" – ", " — ", " -- ", " | "} {
		text = strings.ReplaceAll(text, dash, " - ")
	}
	return text
}

// cutBrackets takes out what stands in the outermost brackets. The last need not be closed, since tills cut titles short.
func cutBrackets(title string) (rest string, bracketed []string) {
	if !strings.ContainsAny(title, "([") {
		return title, nil
	}
	var outside strings.Builder
	depth, start := 0, 0
	for at, r := range title {
		switch {
		case r == '(' || r == '[':
			if depth == 0 {
				start = at + 1
			}
			depth++
		case (r == ')' || r == ']') && depth > 0:
			depth--
			if depth == 0 {
				bracketed = append(bracketed, title[start:at])
			}
		case depth == 0:
			outside.WriteRune(r)
		}
	}
	if depth > 0 {
		bracketed = append(bracketed, title[start:])
	}
	return outside.String(), bracketed
}

// authorAmong finds the author in "Emma - Austen, Jane - Paperback - Penguin", as shops write whose till has no field for one.
func authorAmong(parts []titlePart) string {
	for i := 2; i < len(parts); i++ {
		if parts[i-1].dashed && parts[i].dashed && FormatKey(parts[i].text) != "" {
			return parts[i-1].text
		}
	}
	return ""
}

// titleSigns spells out the signs that have a meaning, which Fold would drop, and keeps "Teacher's" one word.
var titleSigns = strings.NewReplacer("++", " plus plus ", "C#", "c sharp ", "c#", "c sharp ", "#", " no ",
	"'s", "s", "'S", "s", "’s", "s", "’S", "s")

// titleWords folds text into words. It leaves out "and", since Fold drops "&", and parts "T2" into "t" and "2".
func titleWords(text string) []string {
	if strings.ContainsAny(text, "+#'’") {
		text = titleSigns.Replace(text)
	}
	folded := words.Fold(text)
	all := make([]string, 0, strings.Count(folded, " ")+1)
	for word := range strings.FieldsSeq(folded) {
		label := strings.TrimRight(word, "0123456789")
		switch {
		case word == "and", word == "et", word == "und":
		case word == "auflage" && len(all) > 0 && isDigits(all[len(all)-1]): // "3. Auflage" is no third volume
			all[len(all)-1] = word
		case word == "book" && len(all) > 0 && bookKinds[all[len(all)-1]]:
			all[len(all)-1] += word
		case label != word && volumeLabels[label]:
			all = append(all, label, word[len(label):])
		default:
			all = append(all, word)
		}
	}
	return all
}

func withoutArticle(all []string) []string {
	if len(all) > 1 && titleArticles[all[0]] {
		return all[1:]
	}
	return all
}

// runTogether is the form in which subtitles and series are compared: without articles or spaces.
func runTogether(all []string) string {
	var joined strings.Builder
	for i, word := range all {
		if !titleArticles[word] || i == len(all)-1 { // the "A" of "Series A" is none
			joined.WriteString(word)
		}
	}
	return joined.String()
}

// wordSet holds words, and pairs of words, which are written "study_guide".
type wordSet map[string]bool

func newWordSet(list string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

func (set wordSet) has(word string) bool { return set[word] }

func (set wordSet) hasAny(all []string) bool {
	for i := 1; i < len(all); i++ {
		if set[all[i-1]+"_"+all[i]] {
			return true
		}
	}
	return slices.ContainsFunc(all, set.has)
}
