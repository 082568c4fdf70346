package listings

import (
	"slices"
	"strings"

	"shelftalker/app/book"
)

// groupLanguages has the language of the ISBN registration groups that share one, or that a title's remark may name.
var groupLanguages = byWord(map[string]string{
	"en": `9780 9781 9798`,
	"fr": `9782 97910`,
	"de": `9783`,
	"es": `97884 97913 978607 978612 978628 978631 978950 978956 978958 978959 978968 978970 978980 978987 9789930 9789942 9789945 9789962 9789968
		9789972 9789974 9789977 9789978 97899905 97899922 97899923 97899924 97899925 97899926 97899934 97899939 97899953 97899954`,
	"it": `97888 97912`,
	"pt": `97865 97885 978972 978989`,
	"nl": `97890 97894`,
	"ja": `9784`,
	"ru": `9785`,
	"zh": `9787`,
	"pl": `97883`,
})

// workLanguages has the names that remarks give to languages.
var workLanguages = byWord(map[string]string{
	"en": `english anglais anglaise englisch englische ingles`,
	"fr": `french francais francaise franzosisch franzosische`,
	"de": `german allemand allemande deutsch deutsche deutschsprachige dt`,
	"es": `spanish espagnol espagnole spanisch spanische espanol espanola castellano`,
	"it": `italian italien italienne italienisch italienische italiano italiana`,
	"pt": `portuguese portugais portugues`,
	"nl": `dutch nederlands nederlandse`,
	"ja": `japanese`, "ru": `russian`, "zh": `chinese`, "pl": `polish`, "ko": `korean`, "ar": `arabic`, "he": `hebrew`, "tr": `turkish`,
	"la": `latin`, "el": `greek`, "cy": `welsh`, "ga": `irish`, "sco": `scots`, "ca": `catalan`, "sv": `swedish`, "hi": `hindi`,
})

// byWord turns lists of words inside out, so that each word gives the name of its list.
func byWord(lists map[string]string) map[string]string {
	names := map[string]string{}
	for name, list := range lists {
		for word := range strings.FieldsSeq(list) {
			names[word] = name
		}
	}
	return names
}

// languageOfISBN guesses a book's language from where it was registered. A group that is not listed stands for a language of its own.
func languageOfISBN(isbn book.ISBN) string {
	if len(isbn) != 13 || IsCode(isbn) {
		return ""
	}
	group := string(isbn[:3+groupDigits(string(isbn))])
	language, known := groupLanguages[group]
	if !known {
		return group
	}
	return language
}

// groupDigits is the length of the registration group, which follows 978 or 979.
func groupDigits(isbn string) int {
	rest := isbn[3:]
	switch {
	case strings.HasPrefix(isbn, "9791"):
		return 2
	case strings.HasPrefix(isbn, "979"), rest < "6", rest[0] == '7':
		return 1
	case rest < "65":
		return 3
	case rest < "95":
		return 2
	case rest < "99":
		return 3
	case rest < "999":
		return 4
	}
	return 5
}

var languageFillers = newWordSet(`language langue sprache in en auf im text texte`)

// languageNamed reads "Spanish Edition", "en français" and "Deutsche Ausgabe", but not "Penguin English Library".
func languageNamed(all []string) string {
	at := slices.IndexFunc(all, func(word string) bool { return workLanguages[word] != "" })
	if at < 0 {
		return ""
	}
	for i, word := range all {
		if i != at && !languageFillers[word] && !isEditionWord(word) {
			return ""
		}
	}
	return workLanguages[all[at]]
}
