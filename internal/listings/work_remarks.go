package listings

import (
	"slices"
	"strings"
)

// wordsBeforeRemarks returns the words of a part of a title, without the remarks at its end: "Hobbit" for "Hobbit, The, 2nd Edition".
func (r *titleReader) wordsBeforeRemarks(text string) []string {
	for range 4 { // few titles have more, and each costs a reading
		text = strings.TrimRight(text, " .")
		at := strings.LastIndexAny(text, ",./")
		if at < 1 || isOrdinalStop(text, at) || !r.takeTail(titleWords(text[at+1:])) {
			break
		}
		text = text[:at]
	}
	all := titleWords(text)
	return all[:r.remarkStart(all)]
}

// isOrdinalStop is true of the full stop in "3. Auflage".
func isOrdinalStop(text string, at int) bool {
	return text[at] == '.' && isDigit(text[at-1]) && strings.Contains(strings.ToLower(text[at:]), "auflage")
}

// takeTail reads what follows a comma, a full stop or a slash. Lone words such as "New" and "Stories" may be the title's own there.
func (r *titleReader) takeTail(all []string) bool {
	if len(all) != 1 {
		return r.takeRemark(all)
	}
	word := all[0]
	return titleArticles[word] && word != "a" || (word == "roman" || word == "a" || editionMarks[word]) && r.takeRemark(all)
}

// remarkStart finds a remark that no punctuation sets apart, as in "Stuart Little 60th Anniversary Edition" and "EMMA A NOVEL".
// It returns len(all) if there is none.
func (r *titleReader) remarkStart(all []string) int {
	end := len(all)
	if end < 2 || derivedWords.hasAny(all[end-2:]) {
		return end
	}
	if end > 2 && all[end-2] == "a" && all[end-1] == "novel" {
		return end - 2
	}
	if !closingMarks.hasAny(all[end-1:]) && !closingMarks[all[end-2]+"_"+all[end-1]] {
		return end
	}
	start := end
	for start > 0 && isEditionWord(all[start-1]) {
		start--
	}
	if start > 1 && workLanguages[all[start-1]] != "" && r.takeRemark(all[start-1:]) {
		return start - 1
	}
	if start == 0 || !editionMarks.hasAny(all[start:]) || end-start == 1 && editionNouns[all[start]] { // "Texas Edition" stays whole
		return end
	}
	return start
}

// takeRemark reports whether the words only give a format, an edition, a genre or a language, and notes the last two.
func (r *titleReader) takeRemark(all []string) bool {
	if derivedWords.hasAny(all) {
		return false
	}
	language, genre := languageNamed(all), genreNamed(all)
	switch {
	case language != "":
		r.language, r.namesLanguage = language, true
	case genre != "":
		r.genre = genre
	default:
		return isEditionRemark(all)
	}
	return true
}

// isEditionRemark is true of "Revised 2nd Edition", "Large Print" and a lone article, and of no words at all.
func isEditionRemark(all []string) bool {
	if len(all) == 0 || len(all) == 1 && titleArticles[all[0]] {
		return true
	}
	isOther := func(word string) bool { return !isEditionWord(word) && !titleArticles[word] }
	return !slices.ContainsFunc(all, isOther) && editionMarks.hasAny(all)
}

func isEditionWord(word string) bool {
	return editionMarks[word] || editionFillers[word] || ordinalValue(word) != ""
}

// genreNamed reads "Stories", "A Memoir", "A Play in Four Acts" and "An Inspector Rebus Novel".
func genreNamed(all []string) string {
	if len(all) == 0 {
		return ""
	}
	last := all[len(all)-1]
	hasArticle := all[0] == "a" || all[0] == "an"
	switch {
	case len(withoutArticle(all)) == 1:
		return workGenres[last]
	case hasArticle && last == "acts" && all[1] == "play":
		return "play"
	case hasArticle && workGenres[last] == "novel" && !pointsElsewhere(all):
		return "novel"
	}
	return ""
}
