package views_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/a-h/templ/parser/v2"
	"github.com/a-h/templ/parser/v2/visitor"

	"shelftalker/tests/rig"
)

// Words that stand in a template would show in every language, also on pages that no other test reaches.
func TestTemplatesHoldNoWordsOfTheirOwn(t *testing.T) {
	word := regexp.MustCompile(`\pL{2,}`)
	spoken := regexp.MustCompile(`^(aria-label|title|placeholder|alt|label)$`)
	// A Go string that starts like a sentence, unless it is the name of a blank, which has a value after it.
	sentence := regexp.MustCompile(`"[A-Z][a-z]+[ .?…][^"]*"|(?:Label|Hint): "[^"]+"|\("[A-Z][a-z]+"`)
	comment := regexp.MustCompile(`(?m)^\s*//.*`)

	storefront, _ := filepath.Glob("*.templ")
	others, _ := filepath.Glob("*/*.templ")
	for _, name := range append(storefront, others...) {
		source, err := os.ReadFile(name)
		rig.Check(t, err)
		for _, found := range sentence.FindAll(comment.ReplaceAll(source, nil), -1) {
			t.Errorf("%s has the text %s", name, found)
		}
		file, err := parser.ParseString(string(source))
		rig.Check(t, err)
		v := visitor.New()
		v.Text = func(text *parser.Text) error {
			if word.MatchString(text.Value) {
				t.Errorf("%s has the text %q", name, text.Value)
			}
			return nil
		}
		v.ConstantAttribute = func(attribute *parser.ConstantAttribute) error {
			if spoken.MatchString(attribute.Key.String()) && word.MatchString(attribute.Value) {
				t.Errorf("%s has %s", name, attribute)
			}
			return nil
		}
		rig.Check(t, v.VisitTemplateFile(file))
	}
}
