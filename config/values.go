package config

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// This file converts single settings to and from text, for the admin's forms.

// find returns the field of the struct that root points to which has a path such as "json.fields.isbn".
func find(root any, path string) (field reflect.Value, ok bool) {
	field = reflect.ValueOf(root).Elem()
	for key := range strings.SplitSeq(path, ".") {
		if ok = false; field.Kind() != reflect.Struct {
			return field, false
		}
		for described, value := range field.Fields() {
			if described.Tag.Get("yaml") == key && key != "" && key != "-" {
				field, ok = value, true
			}
		}
		if !ok {
			return field, false
		}
	}
	return field, true
}

// textOfField writes a list with an item on each line, and a number of days without its unit. Of headers, it writes
// only the secret ones.
func textOfField(field reflect.Value) string {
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

// setField is the reverse of textOfField. It sets the field at path in the struct that root points to.
func setField(root any, path, text string) (err error) {
	field, ok := find(root, path)
	if !ok { // a later release has saved it
		return nil
	}
	switch target := field.Addr().Interface().(type) {
	case *Duration:
		unit := "d"
		if path == "timeout" {
			unit = "s"
		}
		if strings.Trim(text, "0123456789.") == "" {
			text += unit
		}
		*target, err = parseDuration(text)
	case *bool:
		*target = booleanWords[text]
	case *int:
		if *target, err = strconv.Atoi(text); err != nil {
			err = lang.Error("settings_value.not_integer", "Value", quote(text), "Key", path)
		}
	case *float64:
		if decimalComma.MatchString(text) {
			text = strings.Replace(text, ",", ".", 1)
		}
		if *target, err = strconv.ParseFloat(text, 64); err != nil {
			err = lang.Error("settings_value.not_number", "Value", quote(text), "Key", path)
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
