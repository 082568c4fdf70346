package config

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/lang"
)

var (
	property    = regexp.MustCompile(`^([&!]\S*)[ \t]*`) // an anchor or a tag
	blockHeader = regexp.MustCompile(`^[|>][-+1-9]{0,2}([ \t]+#.*|[ \t]*)$`)
	nothingMore = regexp.MustCompile(`^([ \t]*#.*|[ \t]*)$`)
	typedColour = regexp.MustCompile(`^#([[:xdigit:]]{6}\b|[[:xdigit:]]{3,8}(\s*$|\s+#))`)
	nullWords   = []string{"~", "null", "Null", "NULL"}
)

// value rewrites the line in hand as prefix and then rest, the value of s. It also reads the lines below that
// belong to the value, which are indented by more than outer, and stops after the last of them.
func (t *tidier) value(s setting, prefix, rest string, outer int) error {
	for t.hasProperty(s, rest) {
		found := property.FindStringSubmatch(rest)
		prefix, rest = prefix+found[1]+" ", rest[len(found[0]):]
	}
	t.lines[t.at] = prefix + rest
	first, _ := cutComment(rest)
	switch {
	case rest == "" || rest[0] == '#' && !t.startsWithHash(s, rest):
		return t.valueBelow(s, outer)
	case rest[0] == '*' && t.marks["&"+first[1:]], slices.Contains(nullWords, first):
		t.at++
		return nil
	case (rest[0] == '[' || rest[0] == '{') && (!s.isText() || isBracketed(first)):
		return t.brackets(s, prefix, rest, outer)
	case s.isSection():
		return notASection(t.at+1, s, first)
	case blockHeader.MatchString(rest):
		return t.block(s, outer)
	case rest[0] == '"' || rest[0] == '\'':
		return t.quoted(s, prefix, rest, outer)
	}
	return t.plain(s, prefix, rest, outer)
}

// hasProperty tells YAML's anchors and tags from text that starts with & or !, whose first word they would swallow.
func (t *tidier) hasProperty(s setting, rest string) bool {
	found := property.FindStringSubmatch(rest)
	if found == nil {
		return false
	} else if s.isList() {
		s = s.item()
	}
	followed := !nothingMore.MatchString(rest[len(found[0]):])
	return standardTag.MatchString(found[1]) || rest[0] == '&' && t.marks["*"+found[1][1:]] || !s.isProse() && (followed || !s.isText())
}

var standardTag = regexp.MustCompile(`^!!(str|int|float|bool|null|map|seq|binary)$`)

// startsWithHash reports whether rest, which YAML would take for a comment, is the value.
func (t *tidier) startsWithHash(s setting, rest string) bool {
	if s.path == "accent" && typedColour.MatchString(rest) || s.isProse() && numberSign.MatchString(rest) {
		return !t.hasValueBelow()
	}
	if s.isText() && tightHash.MatchString(rest) && !t.hasValueBelow() {
		t.warnOfComment(s, rest)
	}
	return false
}

func (t *tidier) hasValueBelow() bool {
	defer func(from int) { t.at = from }(t.at)
	outer := t.indent()
	t.at++
	return t.next() && t.indent() > outer && !t.isKey(t.content())
}

func (t *tidier) warnOfComment(s setting, typed string) {
	t.warn("what follows # is read as a comment (a space after the # says that it is one); if it is part of the value, write: " + s.lineWith(s.shown(typed)))
}

func (t *tidier) warn(text string) {
	t.warnings = append(t.warnings, warning{t.at + 1, text})
}

// valueBelow reads a value that starts under its key.
func (t *tidier) valueBelow(s setting, outer int) error {
	keyAt := t.at + 1
	t.at++
	below := t.next() && t.indent() > outer
	switch {
	case below && (s.isSection() || s.isList()) && (strings.ContainsAny(t.content()[:1], "[{") || t.marks["&"+t.content()[1:]]):
	case s.isSection():
		return t.section(level{s, -1}, len(t.trail), outer)
	case s.isList():
		return t.list(s, outer)
	case s.key != "" && t.next() && t.indent() >= outer && strings.HasPrefix(t.content(), "- "):
		var items []string
		for ; t.next() && strings.HasPrefix(t.content(), "- "); t.at++ {
			item, _ := cutComment(t.content()[2:])
			items = append(items, strings.Trim(item, `"' `))
		}
		return notOneValue(keyAt, s, items)
	case !below || t.looksLikeKey(t.content()):
		return nil
	}
	return t.value(s, strings.Repeat(" ", t.indent()), t.content(), outer)
}

// looksLikeKey also takes a misspelt key for one, so that it is not swallowed by the text above it.
func (t *tidier) looksLikeKey(content string) bool {
	e, _ := entryIn(content)
	return t.isKey(content) && e.value != "" && !e.proper || e.proper && (lowerCaseKey.MatchString(e.key) || t.root.private)
}

// block passes over the lines under | or >, which are text whatever they hold.
func (t *tidier) block(s setting, outer int) error {
	least := -1
	for t.at++; t.at < len(t.lines); t.at++ {
		line := t.lines[t.at]
		if strings.TrimSpace(line) == "" {
			continue
		} else if indentOf(line) <= outer {
			line = t.withSpaces(line)
		}
		content := strings.TrimLeft(line, " ")
		if _, isEntry := entryIn(content); indentOf(line) <= outer && (isEntry || unread.MatchString(line) || s.key == "") {
			break
		} else if least < 0 {
			least = max(indentOf(line), outer+1)
		}
		if indentOf(line) <= outer {
			return errorWithFix(t.at+1, lang.M("settings_file.block_indent", "Key", s.path),
				"`"+strings.Repeat(" ", max(least, outer+2))+s.asShown(content)+"`")
		}
		t.lines[t.at] = line
	}
	return nil
}
