package lang

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/nicksnyder/go-i18n/v2/i18n"
)

// languageFile is a language's file: each message by its id, with a plural's forms joined.
type languageFile map[string]string

func readLanguage(t *testing.T, code string) languageFile {
	all := languageFile{}
	content, _ := files.ReadFile(code + ".yaml")
	file, err := i18n.ParseMessageFileBytes(content, code+".yaml", map[string]i18n.UnmarshalFunc{"yaml": yaml.Unmarshal})
	if err != nil {
		t.Fatalf("%s.yaml: %v", code, err)
	}
	for _, m := range file.Messages {
		all[m.ID] = m.Other
		if m.One != "" {
			all[m.ID] = "plural: " + m.One + " | " + m.Other
		}
	}
	return all
}

var blank = regexp.MustCompile(`\{\{\.(\w+)\}\}`)

// shape is what all translations of a message share: its blanks, and whether it is a plural.
func shape(message string) string {
	names := slices.Compact(slices.Sorted(slices.Values(blank.FindAllString(message, -1))))
	return fmt.Sprint(names, strings.HasPrefix(message, "plural: "))
}

func TestEveryLanguageHasEveryMessageWithTheSameBlanks(t *testing.T) {
	english := readLanguage(t, "en")
	for _, code := range Languages() {
		messages := readLanguage(t, code)
		for id, message := range english {
			if messages[id] == "" {
				t.Errorf("%s.yaml lacks %s", code, id)
			} else if shape(messages[id]) != shape(message) && !strings.HasPrefix(id, "date.") {
				t.Errorf("%s is %s in English and %s in %s.yaml", id, shape(message), shape(messages[id]), code)
			}
		}
		for id := range messages {
			if english[id] == "" {
				t.Errorf("%s.yaml has %s, which en.yaml lacks", code, id)
			}
		}
	}
}

func TestNoMessageIsLeftInEnglish(t *testing.T) {
	english := readLanguage(t, "en")
	word := regexp.MustCompile(`\pL{3,}`)
	for _, code := range slices.DeleteFunc(Languages(), func(code string) bool { return code == "en" }) {
		for id, message := range readLanguage(t, code) {
			// One word may be the same in two languages: Page, Status, ISBN.
			if words := word.FindAllString(blank.ReplaceAllString(strings.TrimPrefix(message, "plural: "), ""), -1); message == english[id] && len(slices.Compact(words)) > 1 && !strings.HasPrefix(id, "duration.") {
				t.Errorf("%s.yaml has %s in English: %s", code, id, message)
			}
		}
	}
}

// sources returns the text of every hand-written Go, templ and JavaScript file but the tests.
func sources(t *testing.T) map[string]string {
	all := map[string]string{}
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (name[0] == '.' || name == "node_modules" || name == "tests" || name == "storage"):
			return fs.SkipDir
		case regexp.MustCompile(`\.(go|templ|js)$`).MatchString(name) && !regexp.MustCompile(`_(test|templ)\.go$`).MatchString(name):
			text, err := os.ReadFile("../" + name)
			all[name] = string(text)
			return err
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// A message counts as used if its id stands in quotes in the source, or if its group does, as in T("stock." + name).
func TestTheSourceAndTheMessagesAgree(t *testing.T) {
	english, quoted := readLanguage(t, "en"), map[string]bool{}
	asked := regexp.MustCompile(`(?:\b[Tt]|lang\.M|lang\.Error)\(\s*"([\w.-]*\w)"\s*[,)]`)
	for name, text := range sources(t) {
		for _, match := range regexp.MustCompile(`"([a-z_]+\.[\w.-]*)"`).FindAllStringSubmatch(text, -1) {
			quoted[match[1]] = true
		}
		for _, match := range asked.FindAllStringSubmatch(text, -1) {
			if english[match[1]] == "" {
				t.Errorf("%s asks for %s, which en.yaml lacks", name, match[1])
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(english)) {
		if !quoted[id] && !quoted[id[:strings.LastIndex(id, ".")+1]] && !quoted[strings.TrimSuffix(id, "_us")] {
			t.Errorf("%s is never used", id)
		}
	}
}

// A blank that a call does not fill would show as "<no value>".
func TestEveryCallFillsItsMessagesBlanks(t *testing.T) {
	english := readLanguage(t, "en")
	err := filepath.WalkDir("..", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != ".." && (entry.Name()[0] == '.' || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok || len(call.Args) == 0 || call.Ellipsis.IsValid() || !regexp.MustCompile(`(\.[Tt]|^lang\.M|^lang\.Error)$`).MatchString(types.ExprString(call.Fun)) {
				continue
			}
			var given []string
			for _, arg := range call.Args {
				given = append(given, strings.Trim(types.ExprString(arg), `"`))
			}
			for _, match := range blank.FindAllStringSubmatch(english[given[0]], -1) {
				if !slices.Contains(given, match[1]) {
					t.Errorf("%s gives %s no %s", name, given[0], match[1])
				}
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
