package config

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"
)

// switchWords are the ways of saying true and false, in the languages of the shop and of other programs' settings.
var switchWords = map[string]bool{
	"true": true, "yes": true, "y": true, "on": true, "1": true, "enabled": true, "enable": true, "oui": true, "vrai": true,
	"false": false, "no": false, "n": false, "off": false, "0": false, "disabled": false, "disable": false, "non": false, "faux": false,
}

// saysOff is true of a word for false or for nothing.
func saysOff(text string) bool {
	text = strings.ToLower(text)
	on, known := switchWords[text]
	return known && !on || text == "none" || text == "never"
}

// conform makes a parsed value of the kind that s holds, or says why it cannot. root is the whole file's setting.
func conform(root, s setting, node ast.Node) (_ ast.Node, err error) {
	line := node.GetToken().Position.Line
	switch n := node.(type) {
	case *ast.NullNode, *ast.AliasNode:
		return node, nil
	case *ast.AnchorNode:
		n.Value, err = conform(root, s, n.Value)
		return n, err
	case *ast.TagNode:
		return conform(root, s, n.Value)
	case *ast.MappingNode:
		if s.isList() {
			return nil, fault(line, s.path+" takes a list", s.lineWith("["+exampleItem(s)+", "+hidden+"]"))
		} else if !s.isSection() {
			return nil, fault(line, s.name()+" takes one value, not keys; text that starts with { needs quotes", s.lineWith(quote("{"+hidden+"}")))
		}
		return n, conformSection(root, s, n)
	case *ast.SequenceNode:
		return n, conformList(root, s, n)
	}
	switch {
	case s.isSection():
		return nil, notASection(line, s, textOf(node))
	case s.isList():
		return listOf(root, s, node)
	}
	return conformValue(s, node)
}

func exampleItem(list setting) string {
	if list.item().isSection() {
		return "{ after: 1d, chance: 20% }"
	}
	return quote(hidden)
}

func conformSection(root, s setting, section *ast.MappingNode) (err error) {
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
			return unknownKey(line, root, s, entry{key: key, proper: pair.Value.Type() != ast.NullType})
		} else if first, again := seen[child.key]; again && (child.isSection() || child.isList()) {
			return &problem{line: line, cause: fmt.Sprintf("%s is already on line %d; move what it holds here to there, and remove this line", child.path, first)}
		} else if again {
			return &problem{line: line, cause: fmt.Sprintf("this line sets %s again, after line %d; remove one of the two", child.path, first)}
		}
		seen[child.key], pair.Key = line, textNode(pair.Key, child.key)
		if pair.Value, err = conform(root, child, pair.Value); err != nil {
			return err
		}
	}
	return nil
}

func conformList(root, s setting, list *ast.SequenceNode) (err error) {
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
			return &problem{line: item.GetToken().Position.Line, cause: "this item of the list is empty"}
		}
		if list.Values[i], err = conform(root, s.item(), item); err != nil {
			return err
		}
	}
	return nil
}

// listOf reads one text where a list is wanted: an item a line or, for choices, an item a word.
func listOf(root, s setting, node ast.Node) (ast.Node, error) {
	text, line := textOf(node), node.GetToken().Position.Line
	items := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || s.item().isChoice() && strings.ContainsRune(",; ", r) })
	switch {
	case !s.item().isText():
		return nil, fault(line, s.path+" takes a list", s.lineWith("["+exampleItem(s)+", "+hidden+"]"))
	case s.item().isChoice() && saysOff(text):
		items = nil
	case !s.item().isProse() && !s.item().isChoice() && strings.Contains(text, ","):
		return nil, fault(line, s.path+" takes a list, with quotes around any item that has a comma in it", s.lineWith("["+s.asShown(text)+"]"))
	}
	list := ast.Sequence(node.GetToken(), true)
	for _, item := range items {
		list.Values = append(list.Values, textNode(node, strings.TrimSpace(item)))
	}
	return list, conformList(root, s, list)
}

// decimalComma is a fraction as much of Europe writes it. Three digits after the comma could be thousands.
var decimalComma = regexp.MustCompile(`^(0,\d+|\d+,\d\d?)$`)

// conformValue keeps the text that was typed. YAML would read the phone number 01234567 as octal, and 9.30 as 9.3.
func conformValue(s setting, node ast.Node) (ast.Node, error) {
	text, line := textOf(node), node.GetToken().Position.Line
	if s.isText() && !s.isChoice() {
		return textNode(node, text), nil
	} else if text = strings.TrimSpace(text); strings.Contains(text, ": ") {
		return nil, &problem{line: line, cause: "another key follows the value of " + s.path + "; give each key a line of its own or, between { }, a comma before it"}
	}
	switch s.typ.Kind() {
	case reflect.String:
		text = strings.ToLower(text)
	case reflect.Bool:
		on, known := switchWords[strings.ToLower(text)]
		if !known {
			return nil, fault(line, s.path+" is either true or false", s.lineWith("true")+", or "+s.lineWith("false"))
		}
		return ast.Bool(token.New(strconv.FormatBool(on), text, node.GetToken().Position)), nil
	}
	if s.typ == reflect.TypeFor[float64]() && decimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	switch _, err := strconv.ParseFloat(text, 64); {
	case s.typ == reflect.TypeFor[int]() && (err != nil || strings.Contains(text, ".")):
		return nil, &problem{line: line, cause: s.asShown(text) + " is not a whole number; write " + s.key + " with digits alone"}
	case s.typ == reflect.TypeFor[float64]() && err != nil:
		return nil, &problem{line: line, cause: s.asShown(text) + " is not a number; write " + s.key + " with digits and a point, like 0.5"}
	}
	return textNode(node, text), nil
}

func textOf(node ast.Node) string {
	if block, ok := node.(*ast.LiteralNode); ok {
		return block.Value.Value
	}
	return node.GetToken().Value
}

// textNode is text in the place of another node.
func textNode(place ast.Node, text string) *ast.StringNode {
	node := ast.String(token.String(text, text, place.GetToken().Position))
	node.SetPath(place.GetPath())
	return node
}
