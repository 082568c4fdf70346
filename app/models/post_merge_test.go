package models_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// withPicks reads "a b=note c".
func withPicks(list string) (c models.Content) {
	for pick := range strings.FieldsSeq(list) {
		isbn, note, _ := strings.Cut(pick, "=")
		c.Picks = append(c.Picks, models.Pick{ISBN: book.ISBN(isbn), Note: note})
	}
	return c
}

func TestMergingBooks(t *testing.T) {
	for _, c := range []struct {
		ours, theirs, want string
		clash              bool
	}{
		{"a=1 b c", "a b=2 c", "a=1 b=2 c", false},
		{"a b c x", "a b c y", "a b c y x", false},
		{"c a b", "a x b c", "c a x b", false},
		{"a c", "a b c=1", "a c=1", false},
		{"a b c x=1", "a b c x", "a b c x=1", false},
		{"a=1 b c", "a=1 b c", "a=1 b c", false},
		{"", "a b c x", "x", false},
		{"a=1 b c", "a=2 b c x", "a=1 b c x", true},
		{"a b=1 c", "a c", "a b=1 c", true},
		{"a c", "a b=1 c", "a c", true},
		{"b a c", "a c b", "b a c", true},
	} {
		merged, clash := models.Merge(withPicks("a b c"), withPicks(c.ours), withPicks(c.theirs))
		if !slices.Equal(merged.Picks, withPicks(c.want).Picks) || clash != c.clash {
			t.Errorf("%q and %q give %v, %t", c.ours, c.theirs, merged.Picks, clash)
		}
	}
}

func TestMergingText(t *testing.T) {
	text := func(paragraphs string) models.Content {
		return models.Content{Intro: strings.ReplaceAll(paragraphs, " ", "\n\n")}
	}
	for _, c := range [][3]string{
		{"A b c", "a B c", "A B c false"}, {"x a b c", "a b c y", "x a b c y false"}, {"b c", "a b C", "b C false"},
		{"a B c", "a BB c", "a B c true"}, {"a b c x", "a b c y", "a b c x true"}, {"A b C", "a B c", "A B C false"},
		{"A b c x", "a b c x", "A b c x false"}, {"a b c x", "A b c x", "A b c x false"},
		{"a b C", "a b c x", "a b C x false"}, {"a b C x", "a b c x", "a b C x false"}, {"z a b c", "z a B c", "z a B c false"},
		{"A1 b c", "A2 b C", "A1 b C true"}, {"a c", "a B c", "a c true"}, {"a B c", "z A b c", "z A B c false"},
	} {
		merged, clash := models.Merge(text("a b c"), text(c[0]), text(c[1]))
		if got := fmt.Sprint(strings.ReplaceAll(merged.Intro, "\n\n", " "), " ", clash); got != c[2] {
			t.Errorf("%q and %q give %q", c[0], c[1], got)
		}
	}
}

// Without a clash, no word that either side wrote is lost and no book is there twice. An edit merged with no edit is itself.
func TestAMergeLosesNothingInSilence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func(own string) (c models.Content) {
			for _, isbn := range rapid.SliceOfNDistinct(rapid.SampledFrom([]book.ISBN{"a", "b", "c", "d"}), 0, 4, rapid.ID).Draw(t, "books") {
				c.Picks = append(c.Picks, models.Pick{ISBN: isbn, Note: rapid.SampledFrom([]string{"", "", own + string(isbn)}).Draw(t, "note")})
			}
			c.Intro = strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{"p", "q", own}), 0, 4).Draw(t, "text"), "\n\n")
			return c
		}
		base, ours, theirs := draw("old"), draw("ours"), draw("theirs")
		for _, sides := range [][2]models.Content{{ours, base}, {base, ours}, {ours, ours}} {
			if merged, clash := models.Merge(base, sides[0], sides[1]); clash || fmt.Sprint(merged) != fmt.Sprint(ours) {
				t.Fatalf("one edit alone gives %v, %t", merged, clash)
			}
		}
		merged, clash := models.Merge(base, ours, theirs)
		if len(slices.Compact(slices.Sorted(slices.Values(merged.ISBNs())))) != len(merged.Picks) {
			t.Fatalf("a book is there twice: %v", merged.Picks)
		}
		for word, side := range map[string]models.Content{"ours": ours, "theirs": theirs} {
			if (word == "ours" || !clash) && strings.Count(fmt.Sprint(merged), word) != strings.Count(fmt.Sprint(side), word) {
				t.Fatalf("%v has lost something of %v", merged, side)
			}
		}
	})
}
