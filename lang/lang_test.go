package lang

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/goccy/go-yaml"

	"shelftalker/app/book"
)

// blanks maps each message of a language to the names of its blanks.
func blanks(t *testing.T, file string) map[string]string {
	content, _ := files.ReadFile(file)
	var groups map[string]map[string]any
	if err := yaml.Unmarshal(content, &groups); err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	for group, messages := range groups {
		for name, message := range messages {
			names := regexp.MustCompile(`\{\{\.[A-Za-z]+`).FindAllString(fmt.Sprint(message), -1)
			all[group+"."+name] = fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(names))))
		}
	}
	return all
}

func TestNoMessageIsMissing(t *testing.T) {
	english, french := blanks(t, "en.yaml"), blanks(t, "fr.yaml")
	for _, id := range slices.Concat(slices.Collect(maps.Keys(english)), slices.Collect(maps.Keys(french))) {
		if english[id] != french[id] {
			t.Errorf("%s has %q in English and %q in French", id, english[id], french[id])
		}
	}

	used := []string{ // those whose ids are put together
		"stock.in_stock", "stock.on_order", "stock.sold_out", "status.shelf", "status.order", "status.confirm", "status.ready", "status.collected", "status.cancelled",
	}
	for _, pattern := range []string{"views/*.templ", "app/*/*.go", "lang/lang.go"} {
		paths, _ := fs.Glob(os.DirFS(".."), pattern)
		for _, path := range paths {
			source, _ := os.ReadFile("../" + path)
			for _, call := range regexp.MustCompile(`\.T\("(\w+\.\w+)"`).FindAllSubmatch(source, -1) {
				used = append(used, string(call[1]))
			}
		}
	}
	for _, id := range used {
		if english[id] == "" {
			t.Errorf("there is no message %s", id)
		}
	}
	for id := range english {
		if !slices.Contains(used, id) && !strings.HasPrefix(id, "date.") {
			t.Errorf("%s is never used", id)
		}
	}
}

func TestPricesDatesAndPlurals(t *testing.T) {
	at := time.Date(2026, time.August, 1, 14, 5, 0, 0, time.UTC)
	for tag, want := range map[string]string{
		"en":    "€1,234.50|¥900|1 August 2026|1 Aug 2026, 14:05|0 books",
		"en-US": "€1,234.50|¥900|August 1, 2026|Aug 1, 2026, 2:05 pm|0 books",
		"fr":    "1\u202f234,50\u00a0€|900\u00a0¥|1er août 2026|1er août 2026 à 14:05|0 livre",
	} {
		l, err := New(tag, time.UTC)
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join([]string{
			l.Price(book.Money{Minor: 123450, Currency: "EUR"}), l.Price(book.Money{Minor: 900, Currency: "JPY"}),
			l.Date(at), l.DateTime(at), l.T("post.books", "Count", 0),
		}, "|")
		if got != want {
			t.Errorf("%s: got %q, want %q", tag, got, want)
		}
	}
}
