package config

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"shelftalker/internal/setting"
	"shelftalker/lang"
)

var (
	commentStart = regexp.MustCompile(`[ \t]+#|\x{a0}+#\s`)
	// numberSign is a # that goes with a number or a flat's letter, as in "Shop #1" and "Unit #B".
	numberSign = regexp.MustCompile(`^#(([A-Z]-?)?\d|[A-Z](,|\s*$|\s+#))`)
	// loneNumber is such a number with no words after it, which is unlikely to be a comment.
	loneNumber = regexp.MustCompile(`^#[\w/-]+(,|\s*$|\s+#)`)
	// ambiguousHash matches a comment that could also be part of the value: "#books", or "# 4".
	ambiguousHash = regexp.MustCompile(`^#([^\s#]| \d+\s*$)`)
	// curlyQuoted is text in a word processor's quotes, at one end or both, and then perhaps a comment.
	curlyQuoted = regexp.MustCompile(`^(?:["“”„]([^"“”„]*)["“”]|['‘’]([^‘]*?)['‘’])([ \t]+#.*|[ \t]*)$`)
	guillemets  = regexp.MustCompile(`^«[\p{Zs}]*(.*?)[\p{Zs}]*»([ \t]+#.*|[ \t]*)$`)
	windowsPath = regexp.MustCompile(`^"([A-Za-z]:|\.)\\[^\\]`)
)

// cutComment splits unquoted text from its comment, as YAML does.
func cutComment(rest string) (text, comment string) {
	if at := commentStart.FindStringIndex(rest); at != nil {
		return rest[:at[0]], rest[at[0]:]
	}
	return strings.TrimRight(rest, " \t"), ""
}

// trimCurlyQuotes returns the text inside a pair of curly quotes, or inside one curly and one straight quote.
func trimCurlyQuotes(rest string, alsoGuillemets bool) (string, bool) {
	if found := curlyQuoted.FindStringSubmatch(rest); found != nil {
		return found[1] + found[2], true
	} else if found := guillemets.FindStringSubmatch(rest); found != nil && alsoGuillemets {
		return found[1], true
	}
	return "", false
}

// plain puts an unquoted value in quotes, so that YAML gives none of its characters a special meaning. It joins any
// continuation lines to it. The parameters are those of value.
func (n *normaliser) plain(s keySchema, prefix, rest string, outer int) error {
	from, one := n.at, s
	if s.isList() {
		one = s.item()
	}
	if strings.HasPrefix(rest, "- ") && s.isList() {
		rest = rest[2:]
	} else if rest[0] == '|' || rest[0] == '>' {
		return errorWithFix(from+1, lang.M("settings_file.block_start", "Sign", rest[:1]),
			s.lineWith(s.redactQuoted(strings.TrimSpace(rest[1:]))))
	}
	if inner, ok := trimCurlyQuotes(rest, !one.isFreeText()); ok {
		// A tagline or the About text may be a real quotation, so it keeps its curly quotes. But quotes that are empty, or
		// that enclose a colon or a #, were meant as YAML's.
		if !slices.Contains([]string{"tagline", "about"}, s.path) || inner == "" || strings.Contains(inner, ": ") || strings.Contains(inner, " #") {
			n.lines[from] = prefix + setting.Quote(inner)
			n.at++
			return nil
		}
		n.warn("the curly quotes are shown to visitors (in straight quotes, they are known to be meant); to leave them out, write: " + s.lineWith(setting.Quote(inner)))
	}
	parts := []string{n.stripComment(one, rest)}
	for gap := ""; n.at+1 < len(n.lines); {
		n.at++
		line := n.withSpaces(n.lines[n.at])
		content := strings.TrimLeft(line, " ")
		if content == "" {
			gap += "\n"
			continue
		}
		if indentOf(line) <= outer || content[0] == '#' || n.looksLikeKey(content) || s.key == "" && strings.HasPrefix(content, "- ") {
			n.at--
			break
		}
		if s.isList() {
			return errorWithFix(from+1, lang.M("settings_file.list_lines", "Key", s.path),
				s.lineWith("["+s.redactQuoted(parts[0])+", "+setting.Ellipsis+"]"))
		}
		parts = append(parts, cmp.Or(gap, " "), n.stripComment(one, content))
		gap = ""
		n.lines[n.at] = ""
	}
	n.lines[from] = prefix + setting.Quote(strings.Join(parts, ""))
	n.at++
	return nil
}

// stripComment removes the comment from a line of unquoted text. In free text, a # before a number ("12 High
// St #4") is kept. With words after the number, it is kept only in a sentence ("The #1 shop in town").
func (n *normaliser) stripComment(s keySchema, line string) string {
	text, comment := cutComment(line)
	if !s.isFreeText() {
		return strings.TrimSpace(text)
	}
	ambiguous := line[0] == '#' && !loneNumber.MatchString(line)
	for strings.HasPrefix(comment, " #") && numberSign.MatchString(comment[1:]) {
		lone := loneNumber.MatchString(comment[1:])
		if !lone && !slices.Contains([]string{"tagline", "about"}, s.path) {
			break // "#3rd floor is staff only" may be a private comment, which must not be published
		}
		ambiguous = ambiguous || !lone
		var more string
		more, comment = cutComment(comment[1:])
		text = line[:len(text)+1+len(more)]
	}
	if ambiguous {
		n.warn("what follows # is read as part of the value (a space after the # would make it a comment); if that is right, write: " + s.lineWith(setting.Quote(text)))
	} else if strings.HasPrefix(comment, " #") && ambiguousHash.MatchString(comment[1:]) {
		n.warnOfComment(s, strings.TrimSpace(line))
	}
	return text
}

// afterQuote finds the closing quote, and returns what follows it. text starts just after the opening quote.
func afterQuote(text string, mark byte) (after string, closed bool) {
	for i := 0; i < len(text); i++ {
		if mark == '"' && text[i] == '\\' || mark == '\'' && strings.HasPrefix(text[i:], "''") {
			i++
		} else if text[i] == mark {
			return text[i+1:], true
		}
	}
	return "", false
}

// quoted checks a value in straight quotes, which may take several lines. The parameters are those of value.
func (n *normaliser) quoted(s keySchema, prefix, rest string, outer int) error {
	from, mark := n.at, rest[0]
	after, closed := afterQuote(rest[1:], mark)
	if closed && blankOrComment.MatchString(after) {
		// A backslash is literal if it starts no valid escape or is in a Windows path.
		if written := rest[:len(rest)-len(after)]; windowsPath.MatchString(written) || yaml.Unmarshal([]byte(written), new(string)) != nil {
			n.lines[from] = prefix + setting.Quote(written[1:len(written)-1])
		}
		n.at++
		return nil
	}
	for !closed && n.at+1 < len(n.lines) {
		n.at++
		line := n.lines[n.at]
		if indentOf(line) <= outer && n.isKey(strings.TrimLeft(line, " ")) {
			break
		}
		after, closed = afterQuote(line, mark)
	}
	if closed && blankOrComment.MatchString(after) {
		n.at++
		return nil
	}
	if inner, ok := trimCurlyQuotes(rest, false); ok && !strings.Contains(inner, rest[:1]) {
		n.lines[from], n.at = prefix+setting.Quote(inner), from+1
		return nil
	}
	return quotingError(from+1, s, strings.TrimRight(rest, " \t"))
}

func quotingError(line int, s keySchema, typed string) error {
	mark := typed[:1]
	_, closed := afterQuote(typed[1:], typed[0])
	switch bare := strings.TrimSuffix(typed, ","); {
	case !closed && mark == `"`:
		return errorWithFix(line, lang.M("settings_file.open_quote"), s.lineWith(s.redactQuoted(typed[1:])))
	case !closed:
		return errorWithFix(line, lang.M("settings_file.open_apostrophe"), s.lineWith(s.redactQuoted(typed)))
	case s.isList():
		return errorWithFix(line, lang.M("settings_file.list_brackets"), s.lineWith("["+s.redact(typed)+"]"))
	case len(bare) > 1 && strings.HasSuffix(bare, mark):
		typed = bare[1 : len(bare)-1]
	}
	return errorWithFix(line, lang.M("settings_file.after_quote"), s.lineWith(s.redactQuoted(typed)))
}
