package listings

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings/facts"
)

// MaxCondition is the longest condition, in characters.
const MaxCondition = 100

// Unchosen is the condition in a form until staff have picked one. Either "new" or "used" would be false for some who overlook it.
const Unchosen = "?"

// Grades are the usual conditions, the best first. They are stored in English, and translated when they are shown.
var Grades = []string{"Like new", "Very good", "Good", "Acceptable"}

// The words of conditions, folded, in English, French, German, Spanish, Italian, Dutch and Portuguese.
var (
	newPhrases = phrases(`new, n, brand new, new book, new copy, neuf, neuve, etat neuf, livre neuf, neu, neuware, neubuch, verlagsneu, verlagsfrisch, nuevo, nuovo,
		nieuw, novo, newcondition`)
	// plainWords say nothing against a copy's being new.
	plainWords = phrases(`standard, regular, normal, default, unsigned, not signed, pre order, preorder, unused, unread, sealed`)
	usedWords  = strings.Fields(`used secondhand preloved preowned antiquarian collectible collectable occasion doccasion gebraucht antiquarisch antiquariat
		usado usados usato usati tweedehands gebruikt usedcondition`)
	signedWords = strings.Fields(`signed autographed inscribed signe signee dedicace dedicacee signiert signierte signiertes handsigniert firmado firmada
		autografiado firmato autografato gesigneerd assinado autografado`)
	// notByAuthor, beside one of those, mean that the signature is a flaw or a print.
	notByAuthor = strings.Fields(`owner owners previous prior former gift facsimile printed stamped secretarial autopen proprietaire fac imprimee imprime
		vorbesitzer vorbesitzers faksimile gedruckt propietario facsimil proprietario eigenaar`)
	gradeWords = strings.Fields(`fine good fair poor acceptable worn damaged excellent vg nf vgc bon bonne correct moyen mauvais parfait abime defraichi tbe
		gut akzeptabel befriedigend ausreichend neuwertig mangelexemplar beschadigt bueno buen buena aceptable buono buone ottimo ottime discreto accettabile
		goed redelijk matig bom razoavel`)
	// fillerWords may stand beside the others.
	fillerWords = strings.Fields(`very near like as new condition book books copy copies edition editions first 1st limited by the author tres comme neuf etat d livre livres
		exemplaire par l auteur sehr wie neu zustand buch bucher ausgabe exemplar erstausgabe vom autor muy como nuevo estado libro libros de come nuovo molto
		condizioni zeer als nieuw staat boeken muito novo livro livros`)

	twoWords = strings.NewReplacer("second hand", "secondhand", "2nd hand", "secondhand", "pre loved", "preloved", "pre owned", "preowned",
		"seconde main", "occasion", "segunda mano", "usado", "segunda mao", "usado")
	asNew    = regexp.MustCompile(`\b(?:(?:like|as|near) new|comme neuf|wie neu|como n[ou]e?vo|come nuovo|als nieuw)\b`)
	negation = regexp.MustCompile(`\b(?:not|non|nicht|no|niet|nao|sans) \S+`)
	// partBreak separates "Hardback / Used - Good" and "Emma (signed)" into their parts.
	partBreak = regexp.MustCompile(`[/|,;:()\[\]*]|\s\p{Pd}+\s`)
)

func phrases(list string) (all []string) {
	for phrase := range strings.SplitSeq(list, ",") {
		all = append(all, strings.TrimSpace(phrase))
	}
	return all
}

// wording is what some words say of a copy.
type wording struct {
	isNew, used, signed, graded bool
	otherWords                  bool // it has words that are about something else
}

func readWording(text string) (w wording) {
	folded := twoWords.Replace(words.Fold(text))
	w.isNew = slices.ContainsFunc(newPhrases, func(phrase string) bool {
		return folded == phrase || len(phrase) > 1 && strings.HasPrefix(folded, phrase+" ")
	})
	w.isNew = w.isNew || slices.Contains(plainWords, folded)
	w.graded = asNew.MatchString(folded)
	for word := range strings.FieldsSeq(negation.ReplaceAllString(folded, "")) {
		switch {
		case slices.Contains(usedWords, word):
			w.used = true
		case slices.Contains(signedWords, word):
			w.signed = true
		case slices.Contains(gradeWords, word):
			w.graded = true
		case !slices.Contains(fillerWords, word):
			w.otherWords = true
		}
	}
	w.signed = w.signed && !slices.ContainsFunc(strings.Fields(folded), func(word string) bool { return slices.Contains(notByAuthor, word) })
	return w
}

// IsCondition reports whether a cell is sure to give a condition, as "New" and "Very good, some foxing" are and "Active" is not.
func IsCondition(cell string) bool {
	w := readWording(cell)
	return w.isNew && !slices.Contains(plainWords, words.Fold(cell)) || w.used || w.signed || w.graded
}

// ReadCondition reads a cell that is known to give a condition. Anything but a blank, "new" or "signed" means a used copy.
func ReadCondition(cell string) (t facts.Traits) {
	for _, part := range partBreak.Split(cell, 20) {
		w := readWording(part)
		t.Signed = (t.Signed || w.signed) && !deniesSignature(part)
		t.Used = t.Used || w.used || w.graded
		if w.graded || w.otherWords && !w.isNew {
			t.Condition = book.Clip(withoutUsed(cell), MaxCondition)
		}
	}
	first := partBreak.Split(cell, 2)[0]
	if len(first) == 1 { // "N/F" is near fine
		first = cell
	}
	if !t.Used && !t.Signed && readWording(first).isNew { // "New, in shrink-wrap"
		t.Condition = ""
	}
	t.Used = t.Used || t.Condition != "" && !t.Signed // "Signed bookplate" is new, and keeps its words
	return t
}

// deniesSignature is true of a part that only qualifies the "signed" before it, as in "Signed (facsimile)" and "Signed, by a previous owner".
func deniesSignature(part string) bool {
	all := slices.DeleteFunc(strings.Fields(words.Fold(part)), func(word string) bool { return word == "a" || slices.Contains(fillerWords, word) })
	return len(all) > 0 && !slices.ContainsFunc(all, func(word string) bool { return !slices.Contains(notByAuthor, word) })
}

// SaysSigned reports whether a condition itself says that the copy is signed.
func SaysSigned(condition string) bool { return ReadCondition(condition).Signed }

// withoutUsed turns "Used - Very good" into "Very good", since pages say "used" themselves.
func withoutUsed(cell string) string {
	cell = strings.TrimSpace(cell)
	first, rest, _ := strings.Cut(cell, " ")
	if at := partBreak.FindStringIndex(cell); at != nil && isUsedWord(cell[:at[0]]) {
		return strings.Trim(cell[at[1]:], " )]")
	} else if isUsedWord(first) {
		return rest
	}
	return cell
}

func isUsedWord(text string) bool {
	return slices.Contains(usedWords, twoWords.Replace(words.Fold(text)))
}

// ReadVariant reads the name of a variant, or an option's value, such as "Hardback / Used - Good". It passes over any part
// that is about something else, such as "Good Luck" among a card's designs.
func ReadVariant(name string) (t facts.Traits) {
	for _, part := range partBreak.Split(name, 20) {
		w := readWording(withoutFormat(part))
		isCondition := startsWithUsed(part) && w.graded // "Used, good but foxed"
		if w.isNew || w.otherWords && !isCondition {
			continue
		}
		t.Signed = t.Signed || w.signed
		t.Used = t.Used || w.used || w.graded
		if w.graded && t.Condition == "" {
			t.Condition = book.Clip(withoutUsed(part), MaxCondition)
		}
	}
	return t
}

func startsWithUsed(text string) bool {
	first, _, _ := strings.Cut(twoWords.Replace(words.Fold(text)), " ")
	return slices.Contains(usedWords, first)
}

// ReadSection reads the name of a section, such as "Second-hand fiction". "Used" must be the whole name or its first word.
func ReadSection(name string) facts.Traits {
	w := readWording(name)
	all := strings.Fields(words.Fold(name))
	mixed := slices.ContainsFunc(all, func(word string) bool { return slices.Contains(newPhrases, word) || word == "neufs" }) // "New & Used"
	if mixed || w.otherWords && slices.Index(all, "occasion") == 0 {                                                          // "Occasion cards"
		return facts.Traits{}
	}
	return facts.Traits{Used: w.used && (!w.otherWords || startsWithUsed(name)), Signed: w.signed && !w.otherWords}
}

// CutTraits takes a remark such as "(signed)" or " - Used" off a title. Words of the title itself, as in "Signed, Sealed,
// Delivered", stay.
func CutTraits(title string) (rest string, t facts.Traits) {
	rest = titleRemark.ReplaceAllStringFunc(title, func(remark string) string {
		found := ReadVariant(remark)
		w := readWording(withoutFormat(remark))
		if w.isNew || w.otherWords || !w.used && !w.signed {
			return remark
		}
		t = t.With(found)
		return ""
	})
	if strings.TrimSpace(rest) == "" {
		return title, facts.Traits{}
	}
	return strings.TrimSpace(rest), t
}

// titleRemark matches what stands in brackets or between stars, what follows a dash at the end, and SIGNED in capitals at either end.
var titleRemark = regexp.MustCompile(`\s*(?:\([^()]*\)|\[[^\[\]]*\]|\*+[^*]+\*+)|\s\p{Pd}\s[^\p{Pd}()]+(?:\s\p{Pd}\s[^\p{Pd}()]+)?$|\sSIGNED$|^SIGNED(?:\s\p{Pd}|:)\s`)

// ReadMark reads the letters that a till puts after an ISBN. A lone S may mean signed or second-hand, so it only sets the copy apart.
func ReadMark(letters string) facts.Traits {
	switch mark := strings.TrimRight(words.Fold(letters), " 0123456789"); mark {
	case "", "n", "new", "pb", "hb", "hc":
		return facts.Traits{}
	case "u", "sh", "occ", "gebr":
		return facts.Traits{Used: true}
	case "sig", "sgn", "sgnd", "sign":
		return facts.Traits{Signed: true}
	}
	return facts.Traits{Marked: true}.With(ReadVariant(letters))
}
