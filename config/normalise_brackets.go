package config

import (
	"regexp"
	"strings"

	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// maxNesting is far above the four levels that any file needs.
const maxNesting = 20

var (
	curlyItem = regexp.MustCompile(`^(?:["“”„]([^"“”„]*)["“”]|['‘’]([^‘]*?)['‘’])[ \t]*([,:\]}]|$)`)
	itemEnd   = regexp.MustCompile(`^[ \t]*([,:\]}#]|$)`)
	// needsQuotes is unquoted text that YAML would not read as text, between brackets.
	needsQuotes = regexp.MustCompile("^[@%*&!`|>#]|: |:$|[\\[{#\t]")
)

// bracketScanner normalises the text between [ ] or { }, one line at a time.
type bracketScanner struct {
	anchors map[string]bool
	closers []byte // the closing bracket that each open one needs, innermost last
	quote   byte   // the quote that an earlier line left open
	atKey   bool
	out     strings.Builder
}

// isBracketed reports whether text is a list or a mapping, and not just text that starts with a bracket, such
// as a Markdown link.
func isBracketed(text string) bool {
	var b bracketScanner
	after, ok := b.scan(text)
	return len(text) == 1 || ok && len(b.closers) == 0 && after == ""
}

// brackets reads a value that starts with [ or {, and may take several lines.
func (n *normaliser) brackets(s keySchema, prefix, rest string, outer int) error {
	from, typed := n.at+1, strings.TrimSpace(rest)
	b := bracketScanner{anchors: n.anchors}
	for {
		after, ok := b.scan(rest)
		n.lines[n.at] = prefix + b.out.String()
		n.at++
		if !ok || !blankOrComment.MatchString(after) {
			return setting.LineError(n.at, lang.M("settings_file.unpaired_brackets"))
		} else if len(b.closers) == 0 {
			return nil
		}
		if n.at == len(n.lines) || indentOf(n.lines[n.at]) <= outer && n.isKey(strings.TrimLeft(n.lines[n.at], " ")) {
			if b.quote != 0 {
				return errorWithFix(from, lang.M("settings_file.open_quote_in_brackets"), s.lineWith(typed[:1]+` "`+setting.Ellipsis+`" `+string(b.closers[0])))
			}
			open, _ := cutComment(typed)
			return errorWithFix(from, lang.M("settings_file.open_bracket", "Bracket", typed[:1]), s.lineWith(typed[:1]+s.redact(open[1:])+string(b.closers[0])))
		}
		prefix, rest = "", n.lines[n.at]
		b.out.Reset()
	}
}

// scan writes the normalised line to b.out. If the outermost bracket closes on this line, after is the text that follows it.
// ok is false if the brackets do not match or nest too deeply.
func (b *bracketScanner) scan(line string) (after string, ok bool) {
	for spaced := true; line != ""; {
		c, size := line[0], 1
		switch {
		case b.quote != 0:
			rest, closed := afterQuote(line, b.quote)
			size = len(line) - len(rest)
			if closed {
				b.quote = 0
			}
		case c == '#' && spaced:
			return "", true
		case c == '[' || c == '{':
			b.closers = append(b.closers, map[byte]byte{'[': ']', '{': '}'}[c])
			b.atKey = c == '{'
			if len(b.closers) > maxNesting {
				return "", false
			}
		case c == ']' || c == '}':
			last := len(b.closers) - 1
			if b.closers[last] != c {
				return "", false
			}
			b.closers = b.closers[:last]
			if last == 0 {
				b.out.WriteByte(c)
				return line[1:], true
			}
		case c == ',':
			b.atKey = b.closers[len(b.closers)-1] == '}'
		case c == ':' && b.atKey:
			b.out.WriteString(": ")
			line, b.atKey, spaced = line[1:], false, false
			continue
		case c == ' ' || c == '\t':
			b.out.WriteByte(' ')
			line, spaced = line[1:], true
			continue
		default:
			line, spaced = b.text(line), false
			continue
		}
		b.out.WriteString(line[:size])
		line, spaced = line[size:], false
	}
	return "", true
}

// text writes the key or the value that starts line, and returns the rest.
func (b *bracketScanner) text(line string) string {
	straight := line[0] == '"' || line[0] == '\''
	if after, closed := afterQuote(line[1:], line[0]); !straight || !closed || !itemEnd.MatchString(after) {
		if found := curlyItem.FindStringSubmatch(line); found != nil {
			b.out.WriteString(setting.Quote(found[1] + found[2]))
			return line[len(found[0])-len(found[3]):]
		}
	}
	if straight {
		b.quote = line[0]
		b.out.WriteByte(b.quote)
		return line[1:]
	}
	if name := bracketProperty.FindString(line); name != "" && (name[0] != '*' || b.anchors["&"+name[1:]]) {
		b.out.WriteString(name)
		return line[len(name):]
	}
	text := strings.TrimRight(line[:b.textLength(line)], " \t")
	if !b.atKey && needsQuotes.MatchString(text) {
		b.out.WriteString(setting.Quote(text))
	} else {
		b.out.WriteString(text)
	}
	return line[len(text):]
}

// bracketProperty is an anchor, an alias or a standard tag.
var bracketProperty = regexp.MustCompile(`^([&*]|!!)[^\s,\[\]{}]+`)

// textLength finds the end of unquoted text, which may hold brackets in pairs, as ${NAME} and {isbn} do.
func (b *bracketScanner) textLength(line string) int {
	depth := 0
	for i := 1; i < len(line); i++ {
		switch c := line[i]; {
		case c == '[' || c == '{':
			depth++
		case depth > 0 && (c == ']' || c == '}'):
			depth--
		case c == ']' || c == '}' || c == ',' && depth == 0 || c == ':' && b.atKey:
			return i
		case c == '#' && (line[i-1] == ' ' || line[i-1] == '\t') && (!numberSign.MatchString(line[i:]) || !strings.ContainsAny(line[i:], ",]")):
			return i
		}
	}
	return len(line)
}
