package config

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"

	"shelftalker/internal/checkout"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// coerce converts a parsed node to the type that s expects, or returns an error that says why it cannot. root describes the whole
// file, so that an error can say where a misplaced key belongs.
func coerce(root, s keySchema, node ast.Node) (_ ast.Node, err error) {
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
			return nil, errorWithFix(line, lang.M("settings_file.not_keys", "Setting", s.name()), s.lineWith(setting.Quote("{"+setting.Ellipsis+"}")))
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
func notAList(line int, s keySchema) error {
	example := setting.Quote(setting.Ellipsis)
	if s.path == checkout.PathPostage {
		example = `{ countries: [IE], first: "3.50" }`
	} else if s.item().isSection() {
		example = "{ after: 1d, chance: 20% }"
	}
	return errorWithFix(line, lang.M("settings_file.needs_list", "Key", s.path), s.lineWith("["+example+", "+setting.Ellipsis+"]"))
}

func coerceSection(root, s keySchema, section *ast.MappingNode) (err error) {
	seen := map[string]int{}
	for _, pair := range section.Values {
		if pair.Key.IsMergeKey() {
			continue
		}
		line := pair.Key.GetToken().Position.Line
		key := textOf(pair.Key)
		if explicit, ok := pair.Key.(*ast.MappingKeyNode); ok {
			key = textOf(explicit.Value)
		}
		child, known := s.child(key)
		if !known {
			return unknownKey(line, root, s, entry{key: key, wellFormed: pair.Value.Type() != ast.NullType})
		} else if first, again := seen[child.key]; again && (child.isSection() || child.isList()) {
			return setting.LineError(line, lang.M("settings_file.repeated_section", "Key", child.path, "Line", strconv.Itoa(first)))
		} else if again {
			return setting.LineError(line, lang.M("settings_file.repeated_key", "Key", child.path, "Line", strconv.Itoa(first)))
		}
		seen[child.key] = line
		pair.Key = textNode(pair.Key, child.key)
		pair.Value, err = coerce(root, child, pair.Value)
		if err != nil {
			return err
		}
	}
	return nil
}

func coerceList(root, s keySchema, list *ast.SequenceNode) (err error) {
	line := list.GetToken().Position.Line
	if s.isSection() {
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
			return setting.LineError(item.GetToken().Position.Line, lang.M("settings_file.empty_item"))
		}
		list.Values[i], err = coerce(root, s.item(), item)
		if err != nil {
			return err
		}
	}
	return nil
}

// coerceToList turns a single text into a list. It splits at line ends and, for a list of choices, between words too.
func coerceToList(root, s keySchema, node ast.Node) (ast.Node, error) {
	text, line := textOf(node), node.GetToken().Position.Line
	items := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || s.item().isChoice() && strings.ContainsRune(",; ", r) })
	switch {
	case !s.item().isText():
		return nil, notAList(line, s)
	case s.item().isChoice() && setting.MeansOff(text):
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

// coerceScalar works from the text as it was typed, because YAML would read the phone number 01234567 as octal and the time 9.30 as
// 9.3.
func coerceScalar(s keySchema, node ast.Node) (ast.Node, error) {
	text, line := textOf(node), node.GetToken().Position.Line
	if s.isText() && !s.isChoice() {
		return textNode(node, text), nil
	}
	text = strings.TrimSpace(text)
	if strings.Contains(text, ": ") {
		return nil, setting.LineError(line, lang.M("settings_file.two_keys", "Key", s.path))
	}
	switch s.typ.Kind() {
	case reflect.String:
		text = strings.ToLower(text)
	case reflect.Bool:
		on, known := setting.BooleanWords[strings.ToLower(text)]
		if !known {
			return nil, setting.LineError(line, lang.M("settings_value.not_boolean", "Key", s.path, "On", s.lineWith("true"), "Off", s.lineWith("false")))
		}
		return ast.Bool(token.New(strconv.FormatBool(on), text, node.GetToken().Position)), nil
	}
	if s.typ == reflect.TypeFor[float64]() && setting.DecimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	switch _, err := strconv.ParseFloat(text, 64); {
	case s.typ == reflect.TypeFor[int]() && (err != nil || strings.Contains(text, ".")):
		return nil, setting.LineError(line, lang.M("settings_value.not_integer", "Value", s.redact(text), "Key", s.key))
	case s.typ == reflect.TypeFor[float64]() && err != nil:
		return nil, setting.LineError(line, lang.M("settings_value.not_number", "Value", s.redact(text), "Key", s.key))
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
