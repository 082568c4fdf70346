package config

import (
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// setting is what a key of a YAML file holds. It is taken from the struct that the file is read into.
type setting struct {
	path    string // such as "json.headers"; a list's items have the list's path
	key     string // as a line should spell it; "" for a list's item
	typ     reflect.Type
	private bool // in a file that may hold secrets
}

func schemaOf(settings validator) setting {
	_, private := settings.(*Supplier)
	return setting{typ: reflect.TypeOf(settings).Elem(), private: private}
}

func (s setting) isSection() bool { return s.typ.Kind() == reflect.Struct || s.isMap() }
func (s setting) isMap() bool     { return s.typ.Kind() == reflect.Map }
func (s setting) isList() bool    { return s.typ.Kind() == reflect.Slice }
func (s setting) isText() bool    { return s.typ.Kind() == reflect.String }

// isChoice is true of one word from a fixed set. A string type of its own, such as Policy, marks one.
func (s setting) isChoice() bool {
	return s.isText() && (s.typ != reflect.TypeFor[string]() || s.path == "offers" || s.path == "details")
}

// isProse is true of the shop's own words, in which any character may be meant.
func (s setting) isProse() bool {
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

// child finds a key, written as time_zone, Time-Zone or timeZone. A map has any key, which is left out of its path.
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

// homesOf lists the paths of the sections, at any depth below s, that have key.
func (s setting) homesOf(key string) (paths []string) {
	for _, child := range s.children() {
		if child.isList() {
			child = child.item()
		}
		if _, ok := child.child(key); ok && !child.isMap() {
			paths = append(paths, child.path)
		}
		paths = append(paths, child.homesOf(key)...)
	}
	return paths
}

// hidden stands for a value in a message.
const hidden = "…"

// isSecret is true where a message must not repeat what was typed.
func (s setting) isSecret() bool {
	if s.isList() {
		s = s.item()
	}
	public := s.isChoice() || strings.HasPrefix(s.path, "json.fields") || strings.HasPrefix(s.path, "json.stock_words")
	return s.private && (s.isText() || s.isSection()) && !public
}

// lineWith is the line that gives s a value, which is already in YAML, for a message.
func (s setting) lineWith(value string) string {
	if s.key == "" {
		return "- " + value
	} else if !plainKey.MatchString(s.key) {
		return hidden + ": " + value
	}
	return strings.TrimSpace(s.key + ": " + value)
}

// shown is text in quotes, for a message.
func (s setting) shown(text string) string {
	if s.isSecret() {
		text = hidden
	}
	return quote(text)
}

// plainKey is what is safe to repeat as a key: a line of anything else may be a pasted secret.
var plainKey = regexp.MustCompile(`^[\pL\d_.-]{1,30}$`)

// quote writes text for YAML, whose escapes include Go's.
func quote(text string) string { return strconv.QuoteToGraphic(text) }
