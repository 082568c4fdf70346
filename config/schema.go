package config

import (
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// setting describes one key of a YAML file: its path and its Go type. It is derived by reflection from the struct that the
// file is read into. A section is a key that holds other keys.
type setting struct {
	path    string // such as "json.headers"; a list's items have the list's path
	key     string // the last part of the path, or a map's key; "" for a list's item
	typ     reflect.Type
	private bool // the file may hold secrets
}

func schemaOf(settings validator) setting {
	_, private := settings.(*Supplier)
	return setting{typ: reflect.TypeOf(settings).Elem(), private: private}
}

func (s setting) isSection() bool { return s.typ.Kind() == reflect.Struct || s.isMap() }
func (s setting) isMap() bool     { return s.typ.Kind() == reflect.Map }
func (s setting) isList() bool    { return s.typ.Kind() == reflect.Slice }
func (s setting) isText() bool    { return s.typ.Kind() == reflect.String }

// isChoice reports whether s takes one word from a fixed set. Most such settings have their own string type, such as Policy.
func (s setting) isChoice() bool {
	return s.isText() && (s.typ != reflect.TypeFor[string]() || s.path == "offers" || s.path == "details")
}

// isFreeText reports whether s holds the shop's own text, such as its name, in which any character may be intended.
func (s setting) isFreeText() bool {
	return s.isText() && slices.Contains([]string{"name", "tagline", "address", "phone", "opening_hours", "about", "logo"}, s.path)
}

func (s setting) item() setting { return setting{path: s.path, typ: s.typ.Elem(), private: s.private} }

func (s setting) children() (all []setting) {
	if s.typ.Kind() != reflect.Struct {
		return nil
	}
	for field := range s.typ.Fields() {
		if key, _, _ := strings.Cut(field.Tag.Get("yaml"), ","); key != "" && key != "-" {
			all = append(all, setting{strings.TrimPrefix(s.path+"."+key, "."), key, field.Type, s.private})
		}
	}
	return all
}

var keySeparators = strings.NewReplacer("_", "", "-", "", " ", "")

// child finds a key of the section s, whether it is written time_zone, Time-Zone or timeZone. A map accepts
// any key, and its children share its path.
func (s setting) child(key string) (setting, bool) {
	if s.isMap() {
		return setting{s.path, key, s.typ.Elem(), s.private}, true
	}
	for _, child := range s.children() {
		if strings.EqualFold(keySeparators.Replace(child.key), keySeparators.Replace(key)) {
			return child, true
		}
	}
	return setting{}, false
}

// sectionsWithKey lists the paths of the sections, at any depth below s, that have key.
func (s setting) sectionsWithKey(key string) (paths []string) {
	for _, child := range s.children() {
		if child.isList() {
			child = child.item()
		}
		if _, ok := child.child(key); ok && !child.isMap() {
			paths = append(paths, child.path)
		}
		paths = append(paths, child.sectionsWithKey(key)...)
	}
	return paths
}

// ellipsis replaces a value in a message, when the value is secret or does not matter.
const ellipsis = "…"

// isSecret reports whether the value of s must be kept out of messages.
func (s setting) isSecret() bool {
	if s.isList() {
		s = s.item()
	}
	public := s.isChoice() || strings.HasPrefix(s.path, "json.fields") || strings.HasPrefix(s.path, "json.stock_words")
	return s.private && (s.isText() || s.isSection()) && !public
}

// lineWith returns the line of YAML that sets s to value, for a message. value must already be valid YAML.
func (s setting) lineWith(value string) string {
	if s.key == "" {
		return "- " + value
	} else if !plainKey.MatchString(s.key) {
		return ellipsis + ": " + value
	}
	return strings.TrimSpace(s.key + ": " + value)
}

// redactQuoted returns text in quotes, for a message. A secret is replaced with an ellipsis.
func (s setting) redactQuoted(text string) string {
	if s.isSecret() {
		text = ellipsis
	}
	return quote(text)
}

// plainKey matches keys that are safe to show in a message. Anything else may be a pasted secret.
var plainKey = regexp.MustCompile(`^[\pL\d_.-]{1,30}$`)

// quote makes text a double-quoted YAML string. Go's escapes are all valid in YAML.
func quote(text string) string { return strconv.QuoteToGraphic(text) }
