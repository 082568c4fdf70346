package parse

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

func TestMarkupBecomesPlainText(t *testing.T) {
	for written, want := range map[string]string{
		"<p>It&#8217;s <b>un</b>put&shy;downable.</p><p>&nbsp;</p>\n<p>Read it.</p>": "It’s unput\u00addownable.\n\nRead it.",
		"One line,\r\nwrapped.\r\n\r\n\r\nTwo.":                                      "One line, wrapped.\n\nTwo.",
		"Verse<br />\nmore<br><br>Prose":                                             "Verse\nmore\n\nProse",
		"Has:<ul>\n<li>maps</li>\n<li>notes</li></ul>":                               "Has:\n\nmaps\nnotes",
		"a<script>alert('<p>')</script><style>p{}</style><!-- x --><o:p></o:p>b":     "ab",
		"&lt;p&gt;Escaped &amp;amp; again&lt;/p&gt;":                                 "Escaped & again",
		"List<T> & why 1 < 2, x<y":                                                   "List<T> & why 1 < 2, x<y",
		"Bronte\u0308\x00\x1b\u202e \xff":                                            "Brontë \ufffd",
	} {
		if got := PlainText(written); got != want {
			t.Errorf("plainText(%q) = %q; want %q", written, got, want)
		}
	}
}

func TestDetailsAreCutToTheirLimits(t *testing.T) {
	long := strings.Repeat("猫", 10_000)
	raw := book.Details{Title: long, Description: long, Publisher: long, CoverURL: "https://img.example/" + long, Authors: []string{long, long, " "}}
	for i := range 50 {
		raw.Authors = append(raw.Authors, fmt.Sprint("Author ", i))
	}
	got, length := CleanDetails(raw), utf8.RuneCountInString
	if length(got.Title) != book.MaxTitle || length(got.Description) != book.MaxDescription || length(got.Publisher) != book.MaxName || got.CoverURL != "" {
		t.Errorf("the lengths are %d, %d, %d and %d", length(got.Title), length(got.Description), length(got.Publisher), len(got.CoverURL))
	}
	if len(got.Authors) != book.MaxAuthors || length(got.Authors[0]) != book.MaxName || got.Authors[1] != "Author 0" {
		t.Errorf("the authors are %q", got.Authors)
	}
}

func TestYearsInFreeText(t *testing.T) {
	for value, want := range map[string]int{
		`2003`: 2003, `"October 1, 1988"`: 1988, `"c1999."`: 1999, `"20030506"`: 2003, `"19??"`: 0, `1052179200`: 0, `null`: 0,
	} {
		if got := Year(gjson.Parse(value)); got != want {
			t.Errorf("yearIn(%s) = %d; want %d", value, got, want)
		}
	}
}

func FuzzPlainText(f *testing.F) {
	f.Add("<p>a&amp;b<br>\xff</p><script>")
	f.Fuzz(func(t *testing.T, written string) {
		if got := PlainText(written); !utf8.ValidString(got) || strings.Contains(got, "\n\n\n") || strings.ContainsAny(got, "\x00\r\x1b") {
			t.Errorf("%q gave %q", written, got)
		}
	})
}
