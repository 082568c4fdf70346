package config

import (
	"reflect"
	"slices"
	"strings"

	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// misplaced returns the error for a current line that is not a valid key of the section s.
func (n *normaliser) misplaced(s keySchema) error {
	content := n.content()
	bullet := dash.FindString(content)
	e, ok := parseEntry(content[len(bullet):])
	if !ok {
		word, rest, _ := strings.Cut(content, " ")
		if !s.isMap() {
			if child, known := s.child(word); known {
				return errorWithFix(n.at+1, lang.M("settings_file.missing_colon", "Key", child.key), child.lineWith(child.redact(strings.TrimSpace(rest))))
			}
		}
		return setting.LineError(n.at+1, lang.M("settings_file.not_a_setting"))
	}
	// A map accepts any key, so first look for an enclosing section that has exactly this key, and only then for a map.
	for _, maps := range []bool{false, true} {
		for _, l := range slices.Backward(n.parents) {
			if child, known := l.child(e.key); known && l.isMap() == maps && (!maps || e.wellFormed) {
				return n.wronglyIndented(l, child, e.value, bullet != "")
			}
		}
	}
	return unknownKey(n.at+1, n.root, s, e)
}

func (n *normaliser) wronglyIndented(l level, child keySchema, value string, dashed bool) error {
	var cause error
	switch {
	case dashed && l.indent == 0:
		cause = lang.M("settings_file.dash_no_indent")
	case dashed:
		cause = lang.M("settings_file.dash_indent", "Count", l.indent)
	case l.indent == 0:
		cause = lang.M("settings_file.no_indent")
	default:
		cause = lang.M("settings_file.indent", "Count", l.indent)
	}
	return errorWithFix(n.at+1, cause, "`"+strings.Repeat(" ", l.indent)+child.lineWith(child.redact(value))+"`")
}

// redact returns typed, for a message, or an ellipsis if it may hold a secret.
func (s keySchema) redact(typed string) string {
	if typed != "" && (s.isSecret() || s.mayHoldSecrets() && strings.ContainsAny(typed, ":#")) {
		return setting.Ellipsis
	}
	return typed
}

func unknownKey(line int, root, section keySchema, e entry) error {
	if paths := root.sectionsWithKey(e.key); len(paths) > 0 {
		var choices any = paths[0]
		for _, path := range paths[1:] {
			choices = lang.M("settings_file.either", "First", choices, "Second", path)
		}
		return setting.LineError(line, lang.M("settings_file.wrong_section", "Key", e.key, "Section", choices))
	}
	if section.isMap() {
		return setting.LineError(line, lang.M("settings_file.needs_pair", "Key", section.path))
	}
	var keys []string
	for _, child := range section.children() {
		keys = append(keys, child.key)
	}
	if e.wellFormed && setting.PlainKey.MatchString(e.key) {
		return setting.LineError(line, lang.M("settings_file.unknown_key", "Key", e.key, "Keys", strings.Join(keys, ", ")))
	}
	return setting.LineError(line, lang.M("settings_file.unknown_key_here", "Keys", strings.Join(keys, ", ")))
}

// name is what a message calls s: its path as a string or, for an item of a list, a lang.Message.
func (s keySchema) name() any {
	if s.key == "" && s.path != "" {
		return lang.M("settings_file.item_of", "Key", s.path)
	}
	return s.path
}

// notASection is the error for a single value where a section's keys are expected.
// It suggests the section's first key, which is what "ttl: 3d" most likely means.
func notASection(line int, s keySchema, typed string) error {
	if s.path == "" {
		return setting.LineError(line, lang.M("settings_file.no_keys"))
	} else if s.isMap() {
		return setting.LineError(line, lang.M("settings_file.needs_pairs", "Setting", s.name(), "Start", strings.TrimSpace(s.lineWith(""))))
	}
	example := "after: 1d, chance: 20%"
	if s.typ != reflect.TypeFor[Step]() {
		child := s.children()[0]
		if e, ok := parseEntry(typed); ok {
			if named, known := s.child(e.key); known {
				child, typed = named, e.value
			}
		}
		typed = child.redact(typed)
		if typed == "" || child.isList() {
			typed = setting.Ellipsis
		}
		example = child.lineWith(typed)
	}
	return errorWithFix(line, lang.M("settings_file.needs_keys", "Setting", s.name()), s.lineWith("{ "+example+" }"))
}

// notOneValue is the error for a list where a single value is expected.
func notOneValue(line int, s keySchema, items []string) error {
	return errorWithFix(line, lang.M("settings_file.not_list", "Setting", s.name()), s.lineWith(s.redactQuoted(strings.Join(items, ", "))))
}
