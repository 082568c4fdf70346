package markdown

import (
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A book's note is not Markdown, though it borrows three of its marks: *italics*, **bold** and [a link](https://…). Notes
// were once plain text, and all else in them must stay as it was typed: "1984. A year", "5* from us", M*A*S*H, a_b, <b>.

var (
	noteLink     = regexp.MustCompile(`\[([^\[\]\n]+)\]\((/|(?:https?://|mailto:|tel:|/|[\pL\d_+-][\pL\d._+@-]*\.\pL)(?:[^\s()]|\([^\s()]*\))+)\)`)
	wholeAddress = regexp.MustCompile(`(?i)^(https?://|mailto:|tel:|/)`)
	// rating ends with a score that is given in stars, as in "a solid 4.5*".
	rating   = regexp.MustCompile(`[\s(/][0-5](?:[.,]5|½)?$`)
	noteMark = regexp.MustCompile(noteLink.String() + `|\*+`)
)

// NoteHTML renders a note. Its line breaks are kept as they are, for the CSS rule white-space: pre-line.
func NoteHTML(note string) string {
	lines := strings.Split(note, "\n")
	for i, line := range lines {
		lines[i] = renderLine(line)
	}
	return strings.Join(lines, "\n")
}

// NoteText is a note without its marks.
func NoteText(note string) string { return withoutTags(NoteHTML(note)) }

// piece is some HTML, or a run of stars with the tags that some of them have become.
type piece struct {
	before, after string
	stars         int
}

func renderLine(line string) string {
	var pieces []*piece
	var open []*piece
	done := 0
	for _, at := range noteMark.FindAllStringSubmatchIndex(line, -1) {
		start, end := at[0], at[1]
		pieces = append(pieces, &piece{before: html.EscapeString(line[done:start])})
		done = end
		if at[2] >= 0 {
			pieces = append(pieces, &piece{before: renderLink(line[at[2]:at[3]], line[at[4]:at[5]])})
			continue
		}
		run := &piece{stars: end - start}
		pieces = append(pieces, run)
		if run.stars > 3 { // a rating
			continue
		}
		previous, _ := utf8.DecodeLastRuneInString(" " + line[max(0, start-utf8.UTFMax):start])
		next, _ := utf8.DecodeRuneInString(line[end:min(len(line), end+utf8.UTFMax)] + " ")
		if !unicode.IsSpace(previous) && !inWord(next) && (run.stars > 1 || !rating.MatchString(line[max(0, start-5):start])) {
			open = closeRuns(open, run)
		}
		if run.before == "" && startsPhrase(next) && !inWord(previous) {
			open = append(open, run)
		}
	}
	var out strings.Builder
	for _, p := range pieces {
		out.WriteString(p.before + strings.Repeat("*", p.stars) + p.after)
	}
	return out.String() + html.EscapeString(line[done:])
}

// startsPhrase is false for what follows the stars of a rating, such as a slash or a closing bracket.
func startsPhrase(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Ps, unicode.Pi, unicode.Sc, unicode.So) || strings.ContainsRune(`"'»¿¡#…`, r)
}

// inWord is false for scripts that put no spaces between words, where a mark has nowhere else to stand.
func inWord(r rune) bool {
	return (unicode.IsLetter(r) || unicode.IsDigit(r)) && !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
}

// closeRuns pairs the stars of closer with those of the latest open runs, and returns the runs that are still open.
func closeRuns(open []*piece, closer *piece) []*piece {
	for len(open) > 0 && closer.stars > 0 {
		opener := open[len(open)-1]
		used, tag := 1, "em"
		if min(opener.stars, closer.stars) >= 2 {
			used, tag = 2, "strong"
		}
		opener.after = "<" + tag + ">" + opener.after
		closer.before = closer.before + "</" + tag + ">"
		closer.stars -= used
		opener.stars -= used
		if opener.stars == 0 {
			open = open[:len(open)-1]
		}
	}
	return open
}

func renderLink(label, address string) string {
	whole := completeAddress(address)
	if !wholeAddress.MatchString(whole) {
		return html.EscapeString("[" + label + "](" + address + ")")
	}
	return `<a href="` + html.EscapeString(whole) + `">` + renderLine(label) + "</a>"
}
