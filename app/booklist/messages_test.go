package booklist

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"shelftalker/lang"
)

func localeFor(t testing.TB, code string) *lang.Locale {
	locale, err := lang.New(code, time.UTC)
	must(t, err)
	return locale
}

// checkTranslated checks that message reads as english in English, and differently in every other language.
func checkTranslated(t testing.TB, message error, english string) {
	t.Helper()
	for _, code := range lang.Languages() {
		if text := localeFor(t, code).Text(message); text == "" || (text == english) != (code == "en") {
			t.Errorf("%q is %q in %s", english, text, code)
		}
	}
}

// checkMessages checks that each skip and warning of a list has a message that matches its English.
func checkMessages(t testing.TB, list List) {
	t.Helper()
	for _, skip := range list.Skipped {
		checkTranslated(t, skip.Reason, skip.Cause)
	}
	if len(list.Cautions) != len(list.Warnings) {
		t.Fatalf("the cautions are %q, and the warnings %q", list.Cautions, list.Warnings)
	}
	for i, caution := range list.Cautions {
		checkTranslated(t, caution, list.Warnings[i])
	}
}

func TestSkipMessage(t *testing.T) {
	farDown := read(t, "ISBN,Title"+strings.Repeat("\n", 1200)+"12345,A").Skipped[0]
	untitled := read(t, "<ONIXmessage><product><a001>1</a001></product></ONIXmessage>").Skipped[0]
	for _, c := range []struct {
		skip       Skip
		code, want string
	}{
		{farDown, "fr", "ligne 1201, «\u00a012345\u00a0»\u00a0: ce numéro compte 5 chiffres, alors qu’un ISBN en a 10 ou 13"},
		{untitled, "de", "Zeile 1, Produkt Nr. 1: das Produkt hat keine ISBN"},
		{Skip{Row: 2, Text: `a "b"`, Cause: "no Reason is set"}, "en", `row 2: "a \"b\"": no Reason is set`},
	} {
		if got := localeFor(t, c.code).Text(c.skip.Message()); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTheColumnNameThatAWarningSuggestsWorksInEveryLanguage(t *testing.T) {
	lastQuoted := regexp.MustCompile(`["«„]\x{a0}?([\pL ]+)\x{a0}?["»“]$`)
	hide := func(file *excelize.File) error { return file.SetColVisible("Sheet1", "B", false) }
	for cause, content := range map[string]string{
		"ratings":        sheetWith("ISBN;*Note", "4"),
		"hidden":         workbook(t, [][]any{{"ISBN", "Note"}, {pride, "Sharp"}}, hide),
		"a private name": sheetWith("ISBN;*Private notes", "Sharp"),
		"an export":      sheetWith("ISBN;Qty;*Note", "Sharp"),
		"HTML":           sheetWith("ISBN;*Note", "<p>Sharp</p>"),
	} {
		for _, code := range lang.Languages() {
			warning := localeFor(t, code).Text(read(t, content).Cautions[0])
			name := lastQuoted.FindStringSubmatch(warning)
			if name == nil || (name[1] == "Shelf talker") != (code == "en") {
				t.Fatalf("%s: the warning in %s suggests no name in that language: %s", cause, code, warning)
			}
			// These other columns make the sheet look like a till's export, in which no other kind of name is trusted.
			if list := read(t, sheetWith("ISBN;Cost;Vendor;Qty;Margin;Notes;*"+name[1], "Sharp")); list.Entries[0].Note != "Sharp" {
				t.Errorf("%s: a column named %q gives %+v", cause, name[1], list)
			}
		}
	}
}
