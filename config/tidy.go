package config

import (
	"regexp"
	"strings"
)

// tidier rewrites a file that a person typed as the YAML that they meant, before the library parses it.
// It can because it knows what each key holds. Every line keeps its number, and where the meaning is not
// certain it returns a problem that shows the line as it should be.
type tidier struct {
	root     setting
	lines    []string
	at       int             // index of the line in hand
	tabStop  int             // a tab counts as one level, in the spaces that the rest of the file uses
	trail    []level         // the sections around the last key that was read, outermost first
	marks    map[string]bool // every &anchor and *alias that the file may have
	warnings []warning       // about lines that are valid, but may not say what was meant
}

// warning is about a line that is valid but may not mean what was intended. Only commands print it, so it is in English.
type warning struct {
	line int // from 1
	text string
}

// level is a section, and the number of spaces before its keys.
type level struct {
	setting
	indent int
}

var (
	mark = regexp.MustCompile(`[&*][^\s,\[\]{}]+`)
	// unread is a line that holds no setting: blank, a comment, or a mark around a YAML document.
	unread      = regexp.MustCompile(`^(\s*(#.*)?|(---|\.\.\.)(\s+#.*|\s*)|%(YAML|TAG) .*)$`)
	indentation = regexp.MustCompile(`^[\t\p{Zs}]*`)
	firstIndent = regexp.MustCompile(`(?m)^( {2,8})[^\s#]`)
	// keyLine also takes = and the wide colon, and a missing space after the colon.
	keyLine = regexp.MustCompile(`^("[^"]*"|'[^']*'|<<|[\pL\d_][^:：=#]*?)[\t\p{Zs}]*([:：=])([\t\p{Zs}]*)(.*)$`)
	// advanced starts YAML that only someone who knows it would write, which is left to the library.
	advanced = regexp.MustCompile(`^(\?\s|:\s|[&!]\S|---\s|(null|~)\s*$)`)
)

func tidy(text string, root setting) (tidied string, warnings []warning, err error) {
	t := &tidier{root: root, lines: strings.Split(text, "\n"), tabStop: 2, marks: map[string]bool{}}
	if found := firstIndent.FindStringSubmatch(text); found != nil {
		t.tabStop = len(found[1])
	}
	for _, found := range mark.FindAllString(text, -1) {
		t.marks[found] = true
	}
	// Taking the least lets the message blame a stray space on the first line, and not the line after it.
	indent := len(text)
	for ; t.next(); t.at++ {
		indent = min(indent, t.indent())
	}
	t.lines, t.at = strings.Split(text, "\n"), 0
	if t.next() && t.content()[0] == '{' {
		err = t.brackets(root, "", t.content(), -1)
	} else {
		err = t.section(level{root, indent}, 0, -1)
	}
	return strings.Join(t.lines, "\n"), t.warnings, err
}

// next moves on to a line that holds something, if it is not on one, and indents it with spaces alone.
func (t *tidier) next() bool {
	for ; t.at < len(t.lines); t.at++ {
		if t.lines[t.at] = t.withSpaces(t.lines[t.at]); !unread.MatchString(t.lines[t.at]) {
			return true
		}
	}
	return false
}

func (t *tidier) withSpaces(line string) string {
	lead, width := indentation.FindString(line), 0
	for _, r := range lead {
		if width++; r == '\t' {
			width += (t.tabStop - width%t.tabStop) % t.tabStop
		}
	}
	return strings.Repeat(" ", width) + line[len(lead):]
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

func (t *tidier) indent() int     { return indentOf(t.lines[t.at]) }
func (t *tidier) content() string { return strings.TrimLeft(t.lines[t.at], " ") }

// entry is a line taken apart at its key.
type entry struct {
	key, value string
	proper     bool // written with a colon and a space, as YAML has it
}

func entryIn(content string) (e entry, ok bool) {
	part := keyLine.FindStringSubmatch(content)
	if part == nil {
		return e, false
	}
	return entry{strings.Trim(part[1], `"'`), part[4], part[2] == ":" && (part[3] != "" || part[4] == "")}, true
}

// section reads the keys that are indented by more than outer. An indent of -1 is taken from the first of them.
func (t *tidier) section(l level, depth, outer int) error {
	t.trail = append(t.trail[:depth], level{l.setting, max(l.indent, outer+2*min(depth, 1))})
	for t.next() && t.indent() > outer {
		if l.indent < 0 {
			l.indent = t.indent()
			t.trail[depth] = l
		}
		if advanced.MatchString(t.content()) {
			t.at = len(t.lines)
			return nil
		}
		e, ok := entryIn(t.content())
		child, known := l.child(e.key)
		if e.key == "<<" {
			child, known = setting{l.path, e.key, l.typ, l.private}, true
		}
		if !ok || !known || t.indent() != l.indent || l.isMap() && !strings.Contains(t.content(), ":") {
			return t.misplaced(l.setting)
		}
		key := child.key
		if l.isMap() && key != "<<" {
			key = quote(key)
		}
		t.trail = t.trail[:depth+1]
		if err := t.value(child, strings.Repeat(" ", l.indent)+key+": ", e.value, l.indent); err != nil {
			return err
		}
	}
	return nil
}

var dash = regexp.MustCompile(`^(-|[*•–—][\t\p{Zs}])[\t\p{Zs}]*`)

// list reads the items below a key that is indented by outer. It supplies a missing dash, and lines the items up.
func (t *tidier) list(s setting, outer int) error {
	depth, indent := len(t.trail), -1
	for t.next() && t.indent() >= outer {
		content, from := t.content(), t.at
		bullet := dash.FindString(content)
		if bullet == "" && (t.indent() == outer || t.isKey(content) || s.item().isSection()) {
			return nil
		}
		if indent < 0 {
			indent = t.indent()
		}
		rest, own := content[len(bullet):], t.indent()
		t.trail = t.trail[:depth]
		if _, ok := entryIn(rest); !ok || !s.item().isSection() {
			if err := t.value(s.item(), strings.Repeat(" ", indent)+"- ", rest, own); err != nil {
				return err
			}
			continue
		}
		// The item's first key is on the line of its dash.
		keys := own + max(2, len([]rune(bullet)))
		t.lines[from] = strings.Repeat(" ", keys) + rest
		if err := t.section(level{s.item(), keys}, depth, own); err != nil {
			return err
		}
		column := min(indent, keys-2)
		t.lines[from] = t.lines[from][:column] + "-" + t.lines[from][column+1:]
	}
	return nil
}

var lowerCaseKey = regexp.MustCompile(`^[a-z]+(_[a-z]+)*$`)

// isKey tells a line that sets one of the file's keys from a line of text that has a colon in it.
func (t *tidier) isKey(content string) bool {
	e, ok := entryIn(content)
	if !ok || !lowerCaseKey.MatchString(e.key) {
		return false
	}
	_, top := t.root.child(e.key)
	return top || len(t.root.homesOf(e.key)) > 0
}
