package setting

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"shelftalker/lang"
)

// This file converts single settings to and from text, for the admin's forms.

// Table is a setting that is a list of sections, and that converts itself.
type Table interface {
	Text() string
	SetText(string)
}

// Text writes a list with an item on each line, and a number of days without its unit. Of headers, it writes
// only the secret ones.
func (d Declaration) Text(root any) string {
	field := d.In(root)
	if table, ok := field.Addr().Interface().(Table); ok {
		return table.Text()
	}
	switch value := field.Interface().(type) {
	case Duration:
		return strings.TrimSuffix(value.String(), "d")
	case bool:
		return strconv.FormatBool(value)
	case int:
		return strconv.Itoa(value)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case []string:
		return strings.Join(value, "\n")
	case map[string]string:
		var lines []string
		for _, name := range slices.Sorted(maps.Keys(value)) {
			if !publicHeader.MatchString(name) {
				lines = append(lines, name+": "+value[name])
			}
		}
		return strings.Join(lines, "\n")
	}
	return field.String()
}

// Set is the reverse of Text.
func (d Declaration) Set(root any, text string) error { return d.set(d.In(root), text) }

func (d Declaration) set(field reflect.Value, text string) (err error) {
	switch target := field.Addr().Interface().(type) {
	case Table:
		target.SetText(text)
	case *Duration:
		if strings.Trim(text, "0123456789.") == "" {
			text += map[Kind]string{Days: "d", Seconds: "s"}[d.Kind]
		}
		*target, err = parseDuration(text)
	case *bool:
		*target = BooleanWords[text]
	case *int:
		*target, err = strconv.Atoi(text)
		if err != nil {
			return lang.Error("settings_value.not_integer", "Value", Quote(text), "Key", d.Path)
		}
	case *float64:
		if DecimalComma.MatchString(text) {
			text = strings.Replace(text, ",", ".", 1)
		}
		*target, err = strconv.ParseFloat(text, 64)
		if err != nil {
			return lang.Error("settings_value.not_number", "Value", Quote(text), "Key", d.Path)
		}
	case *[]string:
		*target = strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
	case *map[string]string:
		*target = withKeyHeader(*target, text)
	default:
		field.SetString(text)
	}
	return err
}

var (
	headerLine = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9_.-]*): +(.+)$`)
	authScheme = regexp.MustCompile(`^\pL+ \S`)
)

// withKeyHeader replaces the secret headers with key: a whole header such as "X-Api-Key: 123", the value of
// Authorization such as "Basic 123", or a bearer token.
func withKeyHeader(headers map[string]string, key string) map[string]string {
	result := map[string]string{}
	for name, value := range headers {
		if publicHeader.MatchString(name) {
			result[name] = value
		}
	}
	key = strings.TrimSpace(strings.ReplaceAll(key, "\n", " ")) // a header is one line
	switch line := headerLine.FindStringSubmatch(key); {
	case line != nil:
		result[line[1]] = line[2]
	case authScheme.MatchString(key):
		result["Authorization"] = key
	case key != "":
		result["Authorization"] = "Bearer " + key
	}
	return result
}

// BooleanWords are the ways to write true and false.
var BooleanWords = map[string]bool{
	"true": true, "yes": true, "y": true, "on": true, "1": true, "enabled": true, "enable": true,
	"oui": true, "vrai": true, "ja": true, "wahr": true,
	"false": false, "no": false, "n": false, "off": false, "0": false, "disabled": false, "disable": false,
	"non": false, "faux": false, "nein": false, "falsch": false,
}

// MeansOff reports whether text is a spelling of false, or "none" or "never".
func MeansOff(text string) bool {
	text = strings.ToLower(text)
	on, known := BooleanWords[text]
	return known && !on || text == "none" || text == "never"
}

// DecimalComma matches a number such as 0,5, in which the comma cannot be for thousands.
var DecimalComma = regexp.MustCompile(`^(0,\d+|\d+,\d\d?)$`)

// DecodeScalar parses a node's text as it was typed, and adds the node's line to any error.
func DecodeScalar[T any](node ast.Node, into *T, parse func(string) (T, error)) error {
	value, err := parse(strings.TrimSpace(node.GetToken().Value))
	if err != nil {
		return LineError(node.GetToken().Position.Line, err)
	}
	*into = value
	return nil
}
