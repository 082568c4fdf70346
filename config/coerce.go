package config

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"

	"shelftalker/lang"
)

// booleanWords are the accepted spellings of true and false, in English, French and German.
var booleanWords = map[string]bool{
	"true": true, "yes": true, "y": true, "on": true, "1": true, "enabled": true, "enable": true,
	"oui": true, "vrai": true, "ja": true, "wahr": true,
	"false": false, "no": false, "n": false, "off": false, "0": false, "disabled": false, "disable": false,
	"non": false, "faux": false, "nein": false, "falsch": false,
}

// meansOff reports whether text is a spelling of false, or "none" or "never".
func meansOff(text string) bool {
	text = strings.ToLower(text)
	on, known := booleanWords[text]
	return known && !on || text == "none" || text == "never"
}

// coerce converts a parsed node to the type that s expects, or returns an error that says why it cannot. root describes the
// whole file, so that an error can say where a misplaced key belongs.
func coerce(root, s setting, node ast.Node) (_ ast.Node, err error) {
	line := node.GetToken().Position.Line
	switch n := node.(type) {
	case *ast.NullNode, *ast.AliasNode:
		return node, nil
	case *ast.AnchorNode:
		n.Value, err = coerce(root, s, n.Value)
		return n, err
	case *ast.TagNode:
		return coerce(root, s, n.Value)
	case *ast.MappingNode:
		if s.isList() {
			return nil, notAList(line, s)
		} else if !s.isSection() {
			return nil, errorWithFix(line, lang.M("settings_file.not_keys", "Setting", s.name()), s.lineWith(quote("{"+ellipsis+"}")))
		}
		return n, coerceSection(root, s, n)
	case *ast.SequenceNode:
		return n, coerceList(root, s, n)
	}
	switch {
	case s.isSection():
		return nil, notASection(line, s, textOf(node))
	case s.isList():
		return coerceToList(root, s, node)
	}
	return coerceScalar(s, node)
}

// notAList is the error for a value that cannot be turned into the list that s expects.
func notAList(line int, s setting) error {
	example := quote(ellipsis)
	if s.item().isSection() {
		example = "{ after: 1d, chance: 20% }"
	}
	return errorWithFix(line, lang.M("settings_file.needs_list", "Key", s.path), s.lineWith("["+example+", "+ellipsis+"]"))
}

func coerceSection(root, s setting, section *ast.MappingNode) (err error) {
	seen := map[string]int{}
	for _, pair := range section.Values {
		if pair.Key.IsMergeKey() {
			continue
		}
		line, key := pair.Key.GetToken().Position.Line, textOf(pair.Key)
		if explicit, ok := pair.Key.(*ast.MappingKeyNode); ok {
			key = textOf(explicit.Value)
		}
		child, known := s.child(key)
		if !known {
			return unknownKey(line, root, s, entry{key: key, wellFormed: pair.Value.Type() != ast.NullType})
		} else if first, again := seen[child.key]; again && (child.isSection() || child.isList()) {
			return lineError(line, lang.M("settings_file.repeated_section", "Key", child.path, "Line", strconv.Itoa(first)))
		} else if again {
			return lineError(line, lang.M("settings_file.repeated_key", "Key", child.path, "Line", strconv.Itoa(first)))
		}
		seen[child.key], pair.Key = line, textNode(pair.Key, child.key)
		if pair.Value, err = coerce(root, child, pair.Value); err != nil {
			return err
		}
	}
	return nil
}

func coerceList(root, s setting, list *ast.SequenceNode) (err error) {
	if line := list.GetToken().Position.Line; s.isSection() {
		return notASection(line, s, "")
	} else if !s.isList() {
		var items []string
		for _, item := range list.Values {
			items = append(items, textOf(item))
		}
		return notOneValue(line, s, items)
	}
	for i, item := range list.Values {
		if item.Type() == ast.NullType {
			return lineError(item.GetToken().Position.Line, lang.M("settings_file.empty_item"))
		}
		if list.Values[i], err = coerce(root, s.item(), item); err != nil {
			return err
		}
	}
	return nil
}

// coerceToList turns a single text into a list. It splits at line ends and, for a list of choices, between words too.
func coerceToList(root, s setting, node ast.Node) (ast.Node, error) {
	text, line := textOf(node), node.GetToken().Position.Line
	items := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || s.item().isChoice() && strings.ContainsRune(",; ", r) })
	switch {
	case !s.item().isText():
		return nil, notAList(line, s)
	case s.item().isChoice() && meansOff(text):
		items = nil
	case !s.item().isFreeText() && !s.item().isChoice() && strings.Contains(text, ","):
		return nil, errorWithFix(line, lang.M("settings_file.list_commas", "Key", s.path), s.lineWith("["+s.redact(text)+"]"))
	}
	list := ast.Sequence(node.GetToken(), true)
	for _, item := range items {
		list.Values = append(list.Values, textNode(node, strings.TrimSpace(item)))
	}
	return list, coerceList(root, s, list)
}

// decimalComma matches a number with a decimal comma, such as 0,25. It leaves out 1,000, which could be a thousand.
var decimalComma = regexp.MustCompile(`^(0,\d+|\d+,\d\d?)$`)

// coerceScalar works from the text as it was typed, because YAML would read the phone number 01234567 as octal
// and the time 9.30 as 9.3.
func coerceScalar(s setting, node ast.Node) (ast.Node, error) {
	text, line := textOf(node), node.GetToken().Position.Line
	if s.isText() && !s.isChoice() {
		return textNode(node, text), nil
	} else if text = strings.TrimSpace(text); strings.Contains(text, ": ") {
		return nil, lineError(line, lang.M("settings_file.two_keys", "Key", s.path))
	}
	switch s.typ.Kind() {
	case reflect.String:
		text = strings.ToLower(text)
	case reflect.Bool:
		on, known := booleanWords[strings.ToLower(text)]
		if !known {
			return nil, lineError(line, lang.M("settings_value.not_boolean", "Key", s.path, "On", s.lineWith("true"), "Off", s.lineWith("false")))
		}
		return ast.Bool(token.New(strconv.FormatBool(on), text, node.GetToken().Position)), nil
	}
	if s.typ == reflect.TypeFor[float64]() && decimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	switch _, err := strconv.ParseFloat(text, 64); {
	case s.typ == reflect.TypeFor[int]() && (err != nil || strings.Contains(text, ".")):
		return nil, lineError(line, lang.M("settings_value.not_integer", "Value", s.redact(text), "Key", s.key))
	case s.typ == reflect.TypeFor[float64]() && err != nil:
		return nil, lineError(line, lang.M("settings_value.not_number", "Value", s.redact(text), "Key", s.key))
	}
	return textNode(node, text), nil
}

func textOf(node ast.Node) string {
	if block, ok := node.(*ast.LiteralNode); ok {
		return block.Value.Value
	}
	return node.GetToken().Value
}

// textNode makes a string node with the position and path of place, so that errors still give the right line.
func textNode(place ast.Node, text string) *ast.StringNode {
	node := ast.String(token.String(text, text, place.GetToken().Position))
	node.SetPath(place.GetPath())
	return node
}
