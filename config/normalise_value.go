package config

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/lang"
)

var (
	property       = regexp.MustCompile(`^([&!]\S*)[ \t]*`) // an anchor or a tag
	blockHeader    = regexp.MustCompile(`^[|>][-+1-9]{0,2}([ \t]+#.*|[ \t]*)$`)
	blankOrComment = regexp.MustCompile(`^([ \t]*#.*|[ \t]*)$`)
	typedColour    = regexp.MustCompile(`^#([[:xdigit:]]{6}\b|[[:xdigit:]]{3,8}(\s*$|\s+#))`)
	nullWords      = []string{"~", "null", "Null", "NULL"}
)

// value normalises the value of s. The current line is prefix (the indentation and the key) followed by rest
// (the value). Later lines belong to the value if they are indented by more than outer spaces. It leaves n.at
// just after the last of them.
func (n *normaliser) value(s keySchema, prefix, rest string, outer int) error {
	for n.hasProperty(s, rest) {
		found := property.FindStringSubmatch(rest)
		prefix, rest = prefix+found[1]+" ", rest[len(found[0]):]
	}
	n.lines[n.at] = prefix + rest
	first, _ := cutComment(rest)
	switch {
	case rest == "" || rest[0] == '#' && !n.startsWithHash(s, rest):
		return n.valueBelow(s, outer)
	case rest[0] == '*' && n.anchors["&"+first[1:]], slices.Contains(nullWords, first):
		n.at++
		return nil
	case (rest[0] == '[' || rest[0] == '{') && (!s.isText() || isBracketed(first)):
		return n.brackets(s, prefix, rest, outer)
	case s.isSection():
		return notASection(n.at+1, s, first)
	case blockHeader.MatchString(rest):
		return n.block(s, outer)
	case rest[0] == '"' || rest[0] == '\'':
		return n.quoted(s, prefix, rest, outer)
	}
	return n.plain(s, prefix, rest, outer)
}

// hasProperty reports whether rest starts with an intended YAML anchor (&name) or tag (!!str). It is false of ordinary text
// such as "&Sons Books", whose first word YAML would otherwise drop.
func (n *normaliser) hasProperty(s keySchema, rest string) bool {
	found := property.FindStringSubmatch(rest)
	if found == nil {
		return false
	} else if s.isList() {
		s = s.item()
	}
	followed := !blankOrComment.MatchString(rest[len(found[0]):])
	return standardTag.MatchString(found[1]) || rest[0] == '&' && n.anchors["*"+found[1][1:]] || !s.isFreeText() && (followed || !s.isText())
}

var standardTag = regexp.MustCompile(`^!!(str|int|float|bool|null|map|seq|binary)$`)

// startsWithHash reports whether rest, which YAML would take for a comment, is the value.
func (n *normaliser) startsWithHash(s keySchema, rest string) bool {
	if s.path == "accent" && typedColour.MatchString(rest) || s.isFreeText() && numberSign.MatchString(rest) {
		return !n.hasValueBelow()
	}
	if s.isText() && ambiguousHash.MatchString(rest) && !n.hasValueBelow() {
		n.warnOfComment(s, rest)
	}
	return false
}

func (n *normaliser) hasValueBelow() bool {
	defer func(from int) { n.at = from }(n.at)
	outer := n.indent()
	n.at++
	return n.next() && n.indent() > outer && !n.isKey(n.content())
}

func (n *normaliser) warnOfComment(s keySchema, typed string) {
	n.warn("what follows # is read as a comment (a space after the # says that it is one); if it is part of the value, write: " + s.lineWith(s.redactQuoted(typed)))
}

func (n *normaliser) warn(text string) {
	n.warnings = append(n.warnings, warning{n.at + 1, text})
}

// valueBelow reads a value that starts under its key.
func (n *normaliser) valueBelow(s keySchema, outer int) error {
	keyAt := n.at + 1
	n.at++
	below := n.next() && n.indent() > outer
	switch {
	case below && (s.isSection() || s.isList()) && (strings.ContainsAny(n.content()[:1], "[{") || n.anchors["&"+n.content()[1:]]):
	case s.isSection():
		return n.section(level{s, -1}, len(n.parents), outer)
	case s.isList():
		return n.list(s, outer)
	case s.key != "" && n.next() && n.indent() >= outer && strings.HasPrefix(n.content(), "- "):
		var items []string
		for ; n.next() && strings.HasPrefix(n.content(), "- "); n.at++ {
			item, _ := cutComment(n.content()[2:])
			items = append(items, strings.Trim(item, `"' `))
		}
		return notOneValue(keyAt, s, items)
	case !below || n.looksLikeKey(n.content()):
		return nil
	}
	return n.value(s, strings.Repeat(" ", n.indent()), n.content(), outer)
}

// looksLikeKey is isKey, but also accepts a misspelt key, so that it is reported and not joined to the text above it.
func (n *normaliser) looksLikeKey(content string) bool {
	e, _ := parseEntry(content)
	return n.isKey(content) && e.value != "" && !e.wellFormed || e.wellFormed && (lowerCaseKey.MatchString(e.key) || n.root.mayHoldSecrets())
}

// block checks the indentation of the lines under | or >. Their content is always text.
func (n *normaliser) block(s keySchema, outer int) error {
	least := -1
	for n.at++; n.at < len(n.lines); n.at++ {
		line := n.lines[n.at]
		if strings.TrimSpace(line) == "" {
			continue
		} else if indentOf(line) <= outer {
			line = n.withSpaces(line)
		}
		content := strings.TrimLeft(line, " ")
		if _, isEntry := parseEntry(content); indentOf(line) <= outer && (isEntry || ignorableLine.MatchString(line) || s.key == "") {
			break
		} else if least < 0 {
			least = max(indentOf(line), outer+1)
		}
		if indentOf(line) <= outer {
			return errorWithFix(n.at+1, lang.M("settings_file.block_indent", "Key", s.path),
				"`"+strings.Repeat(" ", max(least, outer+2))+s.redact(content)+"`")
		}
		n.lines[n.at] = line
	}
	return nil
}
