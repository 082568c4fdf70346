package config

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// fault is a problem that shows the line as it should be. Lines count from 1.
func fault(line int, cause, corrected string) *problem {
	return &problem{line: line, cause: cause + "; write it as: " + corrected}
}

// misplaced explains why the line in hand is not a key of section s.
func (t *tidier) misplaced(s setting) error {
	content := t.content()
	bullet := dash.FindString(content)
	e, ok := entryIn(content[len(bullet):])
	if !ok {
		if word, rest, _ := strings.Cut(content, " "); !s.isMap() {
			if child, known := s.child(word); known {
				return fault(t.at+1, "a colon is missing after "+child.key, child.lineWith(child.asShown(strings.TrimSpace(rest))))
			}
		}
		return &problem{line: t.at + 1, cause: "this line is not a setting; write it as key: value, indent it to go on from the line above, or start it with # as a comment"}
	}
	// A map takes any key, so a section that has this very key comes first.
	for _, maps := range []bool{false, true} {
		for _, l := range slices.Backward(t.trail) {
			if child, known := l.child(e.key); known && l.isMap() == maps && (!maps || e.proper) {
				return t.wronglyIndented(l, child, e.value, bullet != "")
			}
		}
	}
	return unknownKey(t.at+1, t.root, s, e)
}

func (t *tidier) wronglyIndented(l level, child setting, value string, dashed bool) error {
	cause := "this line is wrongly indented: it should start with"
	if dashed {
		cause = "this line is not an item of a list: it should have no dash, and start with"
	}
	switch l.indent {
	case 0:
		cause += " no space"
	case 1:
		cause += " 1 space"
	default:
		cause += fmt.Sprintf(" %d spaces", l.indent)
	}
	return fault(t.at+1, cause, "`"+strings.Repeat(" ", l.indent)+child.lineWith(child.asShown(value))+"`")
}

// asShown is the rest of a line as it was typed, unless that may be a secret.
func (s setting) asShown(typed string) string {
	if typed != "" && (s.isSecret() || s.private && strings.ContainsAny(typed, ":#")) {
		return hidden
	}
	return typed
}

func unknownKey(line int, root, section setting, e entry) error {
	if homes := root.homesOf(e.key); len(homes) > 0 {
		return &problem{line: line, cause: fmt.Sprintf("%s belongs under %s; move it there, and indent it by two spaces more than that key",
			e.key, strings.Join(homes, " or "))}
	}
	if section.isMap() {
		return fault(line, "each line under "+section.path+" needs a name, a colon and a value", `Name: "value"`)
	}
	var keys []string
	for _, child := range section.children() {
		keys = append(keys, child.key)
	}
	name := "on this line"
	if e.proper && plainKey.MatchString(e.key) {
		name = quote(e.key)
	}
	return &problem{line: line, cause: fmt.Sprintf("unknown key %s; the keys here are %s", name, strings.Join(keys, ", "))}
}

// name is what a message calls s.
func (s setting) name() string {
	if s.key == "" && s.path != "" {
		return "an item of " + s.path
	}
	return s.path
}

// notASection is about one value, typed where keys are wanted. "ttl: 3d" most likely means the section's first key.
func notASection(line int, s setting, typed string) error {
	if s.path == "" {
		return fault(line, "the file must hold a setting on each line", "key: value")
	}
	example := `Name: "value"`
	if s.typ == reflect.TypeFor[Step]() {
		example = "after: 1d, chance: 20%"
	} else if children := s.children(); len(children) > 0 {
		child := children[0]
		if e, ok := entryIn(typed); ok {
			if named, known := s.child(e.key); known {
				child, typed = named, e.value
			}
		}
		if typed = child.asShown(typed); typed == "" || child.isList() {
			typed = hidden
		}
		example = child.lineWith(typed)
	}
	return fault(line, s.name()+" holds keys of its own", s.lineWith("{ "+example+" }"))
}

// notOneValue is about a list, typed where one value is wanted.
func notOneValue(line int, s setting, items []string) error {
	return fault(line, s.name()+" takes one value, not a list", s.lineWith(s.shown(strings.Join(items, ", "))))
}
