package config

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"shelftalker/lang"
)

var (
	commentStart = regexp.MustCompile(`[ \t]+#|\x{a0}+#\s`)
	// numberSign is a # that goes with a number or a flat's letter, as in "Shop #1" and "Unit #B".
	numberSign = regexp.MustCompile(`^#(([A-Z]-?)?\d|[A-Z](,|\s*$|\s+#))`)
	// loneNumber is one with no words after it, which no comment would be.
	loneNumber = regexp.MustCompile(`^#[\w/-]+(,|\s*$|\s+#)`)
	// tightHash starts a comment that could also be text: "#books", or "# 4".
	tightHash = regexp.MustCompile(`^#([^\s#]| \d+\s*$)`)
	// curlyQuoted is text in a word processor's quotes, at one end or both, and then perhaps a comment.
	curlyQuoted = regexp.MustCompile(`^(?:["“”„]([^"“”„]*)["“”]|['‘’]([^‘]*?)['‘’])([ \t]+#.*|[ \t]*)$`)
	guillemets  = regexp.MustCompile(`^«[\p{Zs}]*(.*?)[\p{Zs}]*»([ \t]+#.*|[ \t]*)$`)
	windowsPath = regexp.MustCompile(`^"([A-Za-z]:|\.)\\[^\\]`)
)

// cutComment parts unquoted text from its comment, as YAML does.
func cutComment(rest string) (text, comment string) {
	if at := commentStart.FindStringIndex(rest); at != nil {
		return rest[:at[0]], rest[at[0]:]
	}
	return strings.TrimRight(rest, " \t"), ""
}

// uncurl returns what is inside quotes that are not a straight pair.
func uncurl(rest string, alsoGuillemets bool) (string, bool) {
	if found := curlyQuoted.FindStringSubmatch(rest); found != nil {
		return found[1] + found[2], true
	} else if found := guillemets.FindStringSubmatch(rest); found != nil && alsoGuillemets {
		return found[1], true
	}
	return "", false
}

// plain puts unquoted text in quotes, so that no character of it means anything to YAML.
func (t *tidier) plain(s setting, prefix, rest string, outer int) error {
	from, one := t.at, s
	if s.isList() {
		one = s.item()
	}
	if strings.HasPrefix(rest, "- ") && s.isList() {
		rest = rest[2:]
	} else if rest[0] == '|' || rest[0] == '>' {
		return errorWithFix(from+1, lang.M("settings_file.block_start", "Sign", rest[:1]),
			s.lineWith(s.shown(strings.TrimSpace(rest[1:]))))
	}
	if inner, ok := uncurl(rest, !one.isProse()); ok {
		// A tagline may well be a quotation, unless the quotes are empty or guard a colon or a #.
		if !slices.Contains([]string{"tagline", "about"}, s.path) || inner == "" || strings.Contains(inner, ": ") || strings.Contains(inner, " #") {
			t.lines[from] = prefix + quote(inner)
			t.at++
			return nil
		}
		t.warn("the curly quotes are shown to visitors (in straight quotes, they are known to be meant); to leave them out, write: " + s.lineWith(quote(inner)))
	}
	parts := []string{t.uncommented(one, rest)}
	for gap := ""; t.at+1 < len(t.lines); {
		t.at++
		line := t.withSpaces(t.lines[t.at])
		content := strings.TrimLeft(line, " ")
		if content == "" {
			gap += "\n"
			continue
		}
		if indentOf(line) <= outer || content[0] == '#' || t.looksLikeKey(content) || s.key == "" && strings.HasPrefix(content, "- ") {
			t.at--
			break
		}
		if s.isList() {
			return errorWithFix(from+1, lang.M("settings_file.list_lines", "Key", s.path),
				s.lineWith("["+s.shown(parts[0])+", "+hidden+"]"))
		}
		parts, gap = append(parts, cmp.Or(gap, " "), t.uncommented(one, content)), ""
		t.lines[t.at] = ""
	}
	t.lines[from] = prefix + quote(strings.Join(parts, ""))
	t.at++
	return nil
}

// uncommented is one line of unquoted text without its comment. In prose, a number's # after one space starts none.
func (t *tidier) uncommented(s setting, line string) string {
	text, comment := cutComment(line)
	if !s.isProse() {
		return strings.TrimSpace(text)
	}
	doubtful := line[0] == '#' && !loneNumber.MatchString(line)
	for strings.HasPrefix(comment, " #") && numberSign.MatchString(comment[1:]) {
		doubtful = doubtful || !loneNumber.MatchString(comment[1:])
		var more string
		more, comment = cutComment(comment[1:])
		text = line[:len(text)+1+len(more)]
	}
	if doubtful {
		t.warn("what follows # is read as part of the value (a space after the # would make it a comment); if that is right, write: " + s.lineWith(quote(text)))
	} else if strings.HasPrefix(comment, " #") && tightHash.MatchString(comment[1:]) {
		t.warnOfComment(s, strings.TrimSpace(line))
	}
	return text
}

// afterQuote returns what follows the quote that closes text, which starts just inside the opening one.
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

// quoted passes over text in straight quotes, which may take several lines.
func (t *tidier) quoted(s setting, prefix, rest string, outer int) error {
	from, mark := t.at, rest[0]
	after, closed := afterQuote(rest[1:], mark)
	if closed && nothingMore.MatchString(after) {
		// A backslash that starts no escape, or is in a Windows path, means itself.
		if written := rest[:len(rest)-len(after)]; windowsPath.MatchString(written) || yaml.Unmarshal([]byte(written), new(string)) != nil {
			t.lines[from] = prefix + quote(written[1:len(written)-1])
		}
		t.at++
		return nil
	}
	for !closed && t.at+1 < len(t.lines) {
		t.at++
		line := t.lines[t.at]
		if indentOf(line) <= outer && t.isKey(strings.TrimLeft(line, " ")) {
			break
		}
		after, closed = afterQuote(line, mark)
	}
	if closed && nothingMore.MatchString(after) {
		t.at++
		return nil
	}
	if inner, ok := uncurl(rest, false); ok && !strings.Contains(inner, rest[:1]) {
		t.lines[from], t.at = prefix+quote(inner), from+1
		return nil
	}
	return misquoted(from+1, s, strings.TrimRight(rest, " \t"))
}

func misquoted(line int, s setting, typed string) error {
	mark := typed[:1]
	_, closed := afterQuote(typed[1:], typed[0])
	switch bare := strings.TrimSuffix(typed, ","); {
	case !closed && mark == `"`:
		return errorWithFix(line, lang.M("settings_file.open_quote"), s.lineWith(s.shown(typed[1:])))
	case !closed:
		return errorWithFix(line, lang.M("settings_file.open_apostrophe"), s.lineWith(s.shown(typed)))
	case s.isList():
		return errorWithFix(line, lang.M("settings_file.list_brackets"), s.lineWith("["+s.asShown(typed)+"]"))
	case len(bare) > 1 && strings.HasSuffix(bare, mark):
		typed = bare[1 : len(bare)-1]
	}
	return errorWithFix(line, lang.M("settings_file.after_quote"), s.lineWith(s.shown(typed)))
}
