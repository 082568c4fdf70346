package config

import (
	"regexp"
	"strings"

	"shelftalker/internal/setting"
)

// normaliser rewrites a hand-typed file as strict YAML, before the library parses it. It uses each key's type to decide what
// was meant: for example, that "accent: #8c2f1b" is a colour and not a comment. It never adds or removes lines, so errors
// give the right line number. Where the meaning is uncertain, it returns an error that shows the corrected line.
type normaliser struct {
	root     keySchema
	lines    []string
	at       int             // index of the current line
	tabStop  int             // spaces per tab: the width of the file's first indentation
	parents  []level         // the sections around the last key that was read, outermost first
	anchors  map[string]bool // every word in the file that could be an &anchor or an *alias
	warnings []warning       // those found so far
}

// warning is about a line that is valid but may not mean what was intended. Only commands print it, so it is in English.
type warning struct {
	line int // from 1
	text string
}

// level is a section, and the number of spaces before its keys.
type level struct {
	keySchema
	indent int
}

var (
	anchorOrAlias = regexp.MustCompile(`[&*][^\s,\[\]{}]+`)
	// ignorableLine matches a line that holds no setting: a blank, a comment, or a document marker such as ---.
	ignorableLine = regexp.MustCompile(`^(\s*(#.*)?|(---|\.\.\.)(\s+#.*|\s*)|%(YAML|TAG) .*)$`)
	indentation   = regexp.MustCompile(`^[\t\p{Zs}]*`)
	firstIndent   = regexp.MustCompile(`(?m)^( {2,8})[^\s#]`)
	// keyLine matches "key: value". It also accepts = or a full-width colon, and a missing space after the colon.
	keyLine = regexp.MustCompile(`^("[^"]*"|'[^']*'|<<|[\pL\d_][^:：=#]*?)[\t\p{Zs}]*([:：=])([\t\p{Zs}]*)(.*)$`)
	// advancedSyntax matches YAML that only an expert would write. From such a line on, the file is left as it is.
	advancedSyntax = regexp.MustCompile(`^(\?\s|:\s|[&!]\S|---\s|(null|~)\s*$)`)
)

// normalise returns text as strict YAML. root describes the file's keys.
func normalise(text string, root keySchema) (normalised string, warnings []warning, err error) {
	n := &normaliser{root: root, lines: strings.Split(text, "\n"), tabStop: 2, anchors: map[string]bool{}}
	if found := firstIndent.FindStringSubmatch(text); found != nil {
		n.tabStop = len(found[1])
	}
	for _, found := range anchorOrAlias.FindAllString(text, -1) {
		n.anchors[found] = true
	}
	// The top level is the smallest indentation in the file. So a stray space on the first line is reported
	// there, and not on the next line.
	indent := len(text)
	for ; n.next(); n.at++ {
		indent = min(indent, n.indent())
	}
	n.lines, n.at = strings.Split(text, "\n"), 0
	if n.next() && n.content()[0] == '{' {
		err = n.brackets(root, "", n.content(), -1)
	} else {
		err = n.section(level{root, indent}, 0, -1)
	}
	return strings.Join(n.lines, "\n"), n.warnings, err
}

// next skips ignorable lines, and reports whether a line is left. It converts the indentation of each line to spaces.
func (n *normaliser) next() bool {
	for ; n.at < len(n.lines); n.at++ {
		n.lines[n.at] = n.withSpaces(n.lines[n.at])
		if !ignorableLine.MatchString(n.lines[n.at]) {
			return true
		}
	}
	return false
}

func (n *normaliser) withSpaces(line string) string {
	lead, width := indentation.FindString(line), 0
	for _, r := range lead {
		width++
		if r == '\t' {
			width += (n.tabStop - width%n.tabStop) % n.tabStop
		}
	}
	return strings.Repeat(" ", width) + line[len(lead):]
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

func (n *normaliser) indent() int     { return indentOf(n.lines[n.at]) }
func (n *normaliser) content() string { return strings.TrimLeft(n.lines[n.at], " ") }

// entry is a line split into its key and its value.
type entry struct {
	key, value string
	wellFormed bool // written with a colon and a space, as YAML has it
}

func parseEntry(content string) (e entry, ok bool) {
	part := keyLine.FindStringSubmatch(content)
	if part == nil {
		return e, false
	}
	return entry{strings.Trim(part[1], `"'`), part[4], part[2] == ":" && (part[3] != "" || part[4] == "")}, true
}

// section normalises the keys of l, which are the following lines that are indented by more than outer spaces. depth is the
// number of sections around l. If l.indent is -1, the first key sets it.
func (n *normaliser) section(l level, depth, outer int) error {
	n.parents = append(n.parents[:depth], level{l.keySchema, max(l.indent, outer+2*min(depth, 1))})
	for n.next() && n.indent() > outer {
		if l.indent < 0 {
			l.indent = n.indent()
			n.parents[depth] = l
		}
		if advancedSyntax.MatchString(n.content()) {
			n.at = len(n.lines)
			return nil
		}
		e, ok := parseEntry(n.content())
		child, known := l.child(e.key)
		if e.key == "<<" {
			child = keySchema{l.path, e.key, l.typ, l.root}
			known = true
		}
		if !ok || !known || n.indent() != l.indent || l.isMap() && !strings.Contains(n.content(), ":") {
			return n.misplaced(l.keySchema)
		}
		key := child.key
		if l.isMap() && key != "<<" {
			key = setting.Quote(key)
		}
		n.parents = n.parents[:depth+1]
		if err := n.value(child, strings.Repeat(" ", l.indent)+key+": ", e.value, l.indent); err != nil {
			return err
		}
	}
	return nil
}

var dash = regexp.MustCompile(`^(-|[*•–—][\t\p{Zs}])[\t\p{Zs}]*`)

// list normalises the items below a key that is indented by outer spaces. It adds missing dashes and aligns the items.
func (n *normaliser) list(s keySchema, outer int) error {
	depth, indent := len(n.parents), -1
	for n.next() && n.indent() >= outer {
		content, from := n.content(), n.at
		bullet := dash.FindString(content)
		if bullet == "" && (n.indent() == outer || n.isKey(content) || s.item().isSection()) {
			return nil
		}
		if indent < 0 {
			indent = n.indent()
		}
		rest, own := content[len(bullet):], n.indent()
		n.parents = n.parents[:depth]
		if _, ok := parseEntry(rest); !ok || !s.item().isSection() {
			if err := n.value(s.item(), strings.Repeat(" ", indent)+"- ", rest, own); err != nil {
				return err
			}
			continue
		}
		// The item's first key is on the line of its dash.
		keys := own + max(2, len([]rune(bullet)))
		n.lines[from] = strings.Repeat(" ", keys) + rest
		if err := n.section(level{s.item(), keys}, depth, own); err != nil {
			return err
		}
		column := min(indent, keys-2)
		n.lines[from] = n.lines[from][:column] + "-" + n.lines[from][column+1:]
	}
	return nil
}

var lowerCaseKey = regexp.MustCompile(`^[a-z]+(_[a-z]+)*$`)

// isKey reports whether a line sets one of the file's known keys, as opposed to being text with a colon in it.
func (n *normaliser) isKey(content string) bool {
	e, ok := parseEntry(content)
	if !ok || !lowerCaseKey.MatchString(e.key) {
		return false
	}
	_, top := n.root.child(e.key)
	return top || len(n.root.sectionsWithKey(e.key)) > 0
}
