package markdown

import (
	"html"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/tests/rig"
)

func TestANoteTakesItalicsBoldAndLinks(t *testing.T) {
	for note, want := range map[string]string{
		"*Emma*, **twice**.":                  "<em>Emma</em>, <strong>twice</strong>.",
		"***both*** and **a *b***":            "<em><strong>both</strong></em> and <strong>a <em>b</em></strong>",
		"*1984*, **Part 2**":                  "<em>1984</em>, <strong>Part 2</strong>",
		"l’*Étranger* (*sic!*)":               "l’<em>Étranger</em> (<em>sic!</em>)",
		"読む*べき*本":                             "読む<em>べき</em>本",
		"*see [**it**](/a?b=1&c=\"2)*":        `<em>see <a href="/a?b=1&amp;c=&#34;2"><strong>it</strong></a></em>`,
		"[a](www.a.example/Emma_(novel)) (b)": `<a href="https://www.a.example/Emma_(novel)">a</a> (b)`,
	} {
		rig.Equal(t, note, NoteHTML(note), want)
	}
}

func TestAPlainNoteStaysAsItWasTyped(t *testing.T) {
	for _, note := range []string{
		"1984. A year.", "# 1 bestseller", "- one\n- two\n\n    three", "> so", "5* from us, 4* from them", "M*A*S*H", "f**k and s**t", "2 * 3 * 4",
		"***** and *****", "*Signed\nRated 5*", "a_b_c and _d_", "`x`", `¯\_(ツ)_/¯`, "<b>bold</b> &amp; <script>", "[sic](really)", "[a](javascript:alert(1))",
		`"Quoted" -- isn't...`, "---", "Plot (***), style (**)", "**/***", "Rating: **½/***", "£9.99* (*members only). A solid 5*.", "[x](https://)",
		"https://a.example/*/b",
	} {
		rig.Equal(t, note, NoteHTML(note), html.EscapeString(note))
	}
}

var noteTag = regexp.MustCompile(`<(/?)(em|strong|a)(?: href="(?:https?://|mailto:|tel:|/)[^"<>]*")?>`)

// A note gives only its own three tags, properly nested, and loses nothing but marks.
func checkNote(t *rapid.T) {
	note := strings.Join(rapid.SliceOf(rapid.OneOf(
		rapid.SampledFrom([]string{"*", "**", "***", " ", "a", "[", "]", "](/x)", "](javascript:x)", "<", "\"", "\n", "."}), rapid.StringN(0, 3, -1),
	)).Draw(t, "note"), "")
	rendered := NoteHTML(note)
	var open []string
	for _, tag := range noteTag.FindAllStringSubmatch(rendered, -1) {
		switch {
		case tag[1] == "":
			open = append(open, tag[2])
		case len(open) == 0 || open[len(open)-1] != tag[2]:
			t.Fatalf("%q is badly nested", rendered)
		default:
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 || strings.ContainsAny(noteTag.ReplaceAllString(rendered, ""), `<>"`) {
		t.Fatalf("%q has stray markup", rendered)
	}
	if got, want := strings.ReplaceAll(NoteText(note), "*", ""), strings.ReplaceAll(noteLink.ReplaceAllString(note, "$1"), "*", ""); got != want {
		t.Fatalf("got the text %q, want %q", got, want)
	}
}

func TestAnyNoteIsSafeAndWhole(t *testing.T) { rapid.Check(t, checkNote) }

func FuzzNote(f *testing.F) { f.Fuzz(rapid.MakeFuzz(checkNote)) }
