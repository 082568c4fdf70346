package config

import (
	"reflect"
	"strings"

	"shelftalker/internal/setting"
)

// keySchema describes one key of a YAML file: its path and its Go type. It is derived by reflection from the struct that the
// file is read into. A section is a key that holds other keys.
type keySchema struct {
	path string // such as "json.headers"; a list's items have the list's path
	key  string // the last part of the path, or a map's key; "" for a list's item
	typ  reflect.Type
	root any // points to the struct
}

func schemaOf(settings validator) keySchema {
	return keySchema{typ: reflect.TypeOf(settings).Elem(), root: settings}
}

func (s keySchema) isSection() bool { return s.typ.Kind() == reflect.Struct || s.isMap() }
func (s keySchema) isMap() bool     { return s.typ.Kind() == reflect.Map }
func (s keySchema) isList() bool    { return s.typ.Kind() == reflect.Slice }
func (s keySchema) isText() bool    { return s.typ.Kind() == reflect.String }

// isChoice reports whether s takes one word from a fixed set.
func (s keySchema) isChoice() bool {
	kind := s.declared().Kind
	return s.isText() && (kind == setting.OneOf || kind == setting.SomeOf)
}

// isFreeText reports whether s holds the shop's own text, such as its name, in which any character may be intended.
func (s keySchema) isFreeText() bool {
	return s.isText() && s.declared().Is("prose")
}

// declared returns the declaration of s; the zero value for a section.
func (s keySchema) declared() setting.Declaration {
	declared, _ := setting.Find(s.root, s.path)
	return declared
}

func (s keySchema) item() keySchema {
	return keySchema{path: s.path, typ: s.typ.Elem(), root: s.root}
}

func (s keySchema) children() (all []keySchema) {
	if s.typ.Kind() != reflect.Struct {
		return nil
	}
	for field := range s.typ.Fields() {
		if key, _, _ := strings.Cut(field.Tag.Get("yaml"), ","); key != "" && key != "-" {
			all = append(all, keySchema{strings.TrimPrefix(s.path+"."+key, "."), key, field.Type, s.root})
		}
	}
	return all
}

var keySeparators = strings.NewReplacer("_", "", "-", "", " ", "")

// child finds a key of the section s, whether it is written time_zone, Time-Zone or timeZone. A map accepts
// any key, and its children share its path.
func (s keySchema) child(key string) (keySchema, bool) {
	if s.isMap() {
		return keySchema{s.path, key, s.typ.Elem(), s.root}, true
	}
	for _, child := range s.children() {
		if strings.EqualFold(keySeparators.Replace(child.key), keySeparators.Replace(key)) {
			return child, true
		}
	}
	return keySchema{}, false
}

// sectionsWithKey lists the paths of the sections, at any depth below s, that have key.
func (s keySchema) sectionsWithKey(key string) (paths []string) {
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

// mayHoldSecrets reports whether s is in supplier.yaml, or may be in the section "stripe" of checkout.yaml.
func (s keySchema) mayHoldSecrets() bool {
	switch s.root.(type) {
	case *Supplier:
		return true
	case *checkoutFile:
		return s.path == "" || strings.HasPrefix(s.path, "stripe")
	}
	return false
}

// isSecret reports whether the value of s must be kept out of messages.
func (s keySchema) isSecret() bool {
	if s.isList() {
		s = s.item()
	}
	public := s.isChoice() || s.declared().Is("public")
	return s.mayHoldSecrets() && (s.isText() || s.isSection()) && !public
}

// lineWith returns the line of YAML that sets s to value, for a message. value must already be valid YAML.
func (s keySchema) lineWith(value string) string {
	if s.key == "" {
		return "- " + value
	} else if !setting.PlainKey.MatchString(s.key) {
		return setting.Ellipsis + ": " + value
	}
	return strings.TrimSpace(s.key + ": " + value)
}

// redactQuoted returns text in quotes, for a message. A secret is replaced with an ellipsis.
func (s keySchema) redactQuoted(text string) string {
	if s.isSecret() {
		text = setting.Ellipsis
	}
	return setting.Quote(text)
}
