package listings

import (
	"slices"
	"strings"
)

// workTitle is what a title says of its work. Its texts are folded and run together, so that "Moby-Dick" is "Moby Dick".
type workTitle struct {
	name string // the title proper, without its article or its volume

	volume     string // which part of the work this is, or which year's: "2" for "Vol. II"
	place      string // the whole work's number in a series: "2" for "(Discworld, #2)"
	mayBePlace bool   // the volume is written "(Book 2)" or "(Series, Part 2)", which may mean either

	subtitle  string
	describes bool // the subtitle only describes the book, so another edition may leave it out
	derived   bool // the subtitle says that this is a workbook, an adaptation, a box set or the like

	genre string // "novel" for ": A Novel"
	aside string // words in brackets that are not plainly a series or an imprint

	language      string
	namesLanguage bool // the title gives the language, as in "(Spanish Edition)"
}

// titleReader fills a workTitle, a part at a time.
type titleReader struct {
	workTitle
	author   workAuthor
	labelled bool // the volume so far had a label, such as "Vol."
}

func readWorkTitle(parts []titlePart, author workAuthor) workTitle {
	if len(parts) == 0 || parts[0].bracketed {
		return workTitle{}
	}
	r := titleReader{author: author}
	r.readName(parts[0].text)
	for i := 1; i < len(parts); i++ {
		switch {
		case r.author.isNamedBy(parts[i].text), isPublisher(parts, i):
		case parts[i].bracketed:
			r.readBracket(parts[i].text)
		default:
			r.readSubtitle(parts[i].text)
		}
	}
	r.describes = r.describes && !r.derived
	return r.workTitle
}

// isPublisher finds the last part of "Emma - Austen, Jane - Paperback - Penguin".
func isPublisher(parts []titlePart, i int) bool {
	if i < 3 || !parts[i].dashed || !parts[i-1].dashed || FormatKey(parts[i-1].text) == "" {
		return false
	}
	all := titleWords(parts[i].text)
	_, isVolume := findNumber(all)
	return !isVolume && !derivedWords.hasAny(all) && languageNamed(all) == ""
}

// readName reads the title proper. A number at its end counts as a volume, so that "Naruto 3" is "Naruto, Vol. 3". That does
// "Fahrenheit 451" no harm, since all its editions say the same.
func (r *titleReader) readName(text string) {
	front, byline, hasByline := strings.Cut(text, " by ")
	if hasByline && r.author.isNamedBy(byline) {
		text = front
	}
	all := withoutArticle(r.wordsBeforeRemarks(text))
	found, ok := findNumber(all)
	if !ok || len(found.before) == 0 {
		found = numbered{before: all}
	}
	name, trailing := cutTrailingNumber(found.before)
	r.name = strings.Join(name, "")
	r.addVolume(trailing)
	r.addLabelledVolume(found)
}

func (r *titleReader) readSubtitle(text string) {
	all := r.wordsBeforeRemarks(text)
	if r.takeRemark(all) || strings.Join(withoutArticle(all), "") == r.name {
		return
	}
	found, ok := findNumber(all)
	switch {
	case !ok && isNumber(all):
		r.addVolume(numbersIn(all))
	case !ok:
		r.addSubtitle(all)
	case len(found.before) == 0 && len(found.seriesAfter()) > 0 && !derivedWords.hasAny(all): // "Book Two of the Wheel of Time"
		r.addPlace(found.seriesAfter(), found)
	default:
		r.addSubtitle(found.before)
		r.addLabelledVolume(found)
	}
	opener, _, _ := strings.Cut(strings.TrimSpace(text), " ")
	if addingOpeners[strings.ToLower(opener)] {
		r.describes = false
	}
}

// readBracket passes over a series or an imprint, but not its number.
func (r *titleReader) readBracket(text string) {
	all := titleWords(text)
	if r.takeRemark(all) {
		return
	}
	if isDerivedBracket(text, all) {
		r.derived = true
		r.subtitle += runTogether(all)
		return
	}
	if slices.ContainsFunc(all, isYear) {
		r.addVolume(numbersIn(all))
		return
	}
	firstSeries, _, _ := strings.Cut(text, ";") // "(Discworld, #12; Witches, #3)"
	found, ok := findSeriesNumber(firstSeries)
	switch {
	case ok && isEditionRemark(found.before) && found.seriesAfter() == nil:
		r.mayBePlace = r.volume == "" && found.label == "book"
		r.addVolume(found.number)
	case ok:
		r.addPlace(slices.Concat(found.before, found.seriesAfter()), found)
	case !seriesWords.hasAny(all):
		r.aside += runTogether(all)
	}
}

// isDerivedBracket is true of "(Guide)" and "(Trilogy)", but not of "(Hitchhiker's Guide, #2)" or "(Cairo Trilogy)".
func isDerivedBracket(text string, all []string) bool {
	last := all[len(all)-1]
	isNumberedSeries := strings.Contains(text, "#") && isDigits(last)
	isSet := len(withoutArticle(all)) == 1 && setWords[last]
	return isSet || derivedWords.hasAny(all) || !isNumberedSeries && derivedInBrackets.hasAny(all)
}

func (r *titleReader) addVolume(number string) {
	r.volume = strings.TrimSpace(r.volume + " " + number)
}

func (r *titleReader) addLabelledVolume(found numbered) {
	r.addVolume(found.number)
	r.labelled = r.labelled || found.number != ""
	if !r.takeRemark(found.after) {
		r.addSubtitle(found.after)
	}
}

// addPlace notes a number in a series. It is a volume too if nothing else tells the book from the first of its series, as in
// "Saga (Saga, #2)". It is only a volume if it covers several books or a part of one, as in "(Dune, #1-3)" and "(Dune, #1, Part 2)".
func (r *titleReader) addPlace(series []string, found numbered) {
	if strings.Contains(found.number, " ") {
		r.addVolume(found.number)
		return
	}
	if r.place == "" {
		r.place = found.number
	}
	seriesName := strings.Join(withoutArticle(series), "")
	namedForSeries := strings.HasPrefix(seriesName, r.name) || strings.HasSuffix(seriesName, r.name)
	isImprint := slices.Contains(series, "classics") && found.label != "no" // "(Penguin Classics, Vol. 2)"
	isSequel := namedForSeries && found.number != "1" && r.volume == ""
	switch {
	case partLabels[found.label]: // perhaps "The Two Towers (The Lord of the Rings, Part 2)"
		r.mayBePlace = r.volume == "" && !namedForSeries
		r.addVolume(found.number)
	case isImprint, isSequel && r.subtitle == "":
		r.addVolume(found.number)
	case isSequel:
		r.describes = false
	}
}

// addSubtitle also notes whether every subtitle so far may be left out, as a description may. So may a volume's own title, which
// follows its number: "Naruto, Vol. 2: The Worst Client".
func (r *titleReader) addSubtitle(all []string) {
	if len(all) == 0 {
		return
	}
	namesVolume := r.labelled && !derivedInBrackets.hasAny(all)
	r.describes = (r.subtitle == "" || r.describes) && (namesVolume || describesBook(all))
	r.derived = r.derived || derivedWords.hasAny(all)
	r.subtitle += runTogether(all)
}

// describesBook tells "Seabiscuit: An American Legend" from "Hollywood Wives: The New Generation", which is a sequel. A subtitle
// that it does not recognise is taken for a book's own name.
func describesBook(all []string) bool {
	isNumbered := isNumber(all[len(all)-1:]) || slices.ContainsFunc(all, isYear)
	if isNumbered || pointsElsewhere(all) {
		return false
	}
	hasArticle := all[0] == "a" || all[0] == "an"
	return describingOpeners[all[0]] || describingWords.hasAny(all) || hasArticle && describingNouns.hasAny(all)
}

// pointsElsewhere is true of "More Stories" and "A Guide to the Novel", which speak of another book than this.
func pointsElsewhere(all []string) bool {
	isAboutNovel := len(all) > 2 && slices.Equal(all[len(all)-2:], []string{"the", "novel"})
	return isAboutNovel || sequelWords.hasAny(all)
}
