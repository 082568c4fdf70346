// Package setting reads the declaration of a setting, which is the tags on its field in a struct such as config.Site. Its
// default, its checks, its secrecy and its place in the admin all follow from that:
//
//	HoldFor Duration `yaml:"hold_for" default:"14d" range:"1s..365d" kind:"days" form:"reservations,half"`
//
// The tags are:
//
//	yaml     its key in the file
//	default  its value if none is given, as it would be typed
//	range    the lowest and the highest value
//	choices  the words that it may be, with commas between them
//	url      it is a source's address: "base" if paths are appended to it, "page" if not, or a placeholder that it must have
//	kind     how it is typed, where its Go type does not say: see Kind
//	form     the panel of the admin's form that has it, and "half" if it shares a row. Without this, only a file can set it
//	limit    the most characters that the form takes
//	is       any of these, with commas between them:
//	           optional  zero is allowed besides the range, and means "off"
//	           prose     it is the shop's own text, in which any character may be intended
//	           public    it is in supplier.yaml, but is never secret, and ${NAME} in it is not replaced
//	           https     the address must be encrypted, because keys are sent to it
//
// A section passes kind, form, limit and is on to the settings in it. A setting's label is setting.NAME in the language files,
// and its hint setting_hint.NAME, where NAME is its path with underscores: reservations_hold_for. That of a secret has secret_ before it.
package setting

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Kind says how a setting is typed.
type Kind string

// The kinds. The first six follow from the Go type, or from the tags choices and url.
const (
	Line    Kind = "line"
	Lines   Kind = "lines" // a list, with an item on each line
	Number  Kind = "number"
	Switch  Kind = "switch"
	OneOf   Kind = "one_of"
	Address Kind = "address" // it may hold a key

	SomeOf  Kind = "some_of" // any of the choices, in order
	Text    Kind = "text"    // several lines
	Words   Kind = "words"   // a list, with commas between its items
	Days    Kind = "days"    // a Duration, as a whole number of them
	Seconds Kind = "seconds" // a Duration, in seconds unless it has a unit
	Colour  Kind = "colour"
	Logo    Kind = "logo"
	Secret  Kind = "secret" // never shown, and stored encrypted
)

// The limits of a setting that states none, in characters.
const (
	usualLimit = 200
	longLimit  = 4000 // for a Secret or an Address
)

// Declaration is a setting's tags, read.
type Declaration struct {
	Path     string // its keys from the top of the file, such as "reservations.hold_for"
	Kind     Kind
	Default  string
	Min, Max string // both "" if it has no range
	Choices  []string
	URL      string
	Panel    string
	Half     bool
	Limit    int

	flags []string
	typ   reflect.Type
	index []int // of its field, in the struct that was read
}

// Is reports whether the tag "is" has a word.
func (d Declaration) Is(flag string) bool { return slices.Contains(d.flags, flag) }

// IsWhole reports whether the setting is a whole number.
func (d Declaration) IsWhole() bool { return d.typ.Kind() == reflect.Int }

// IsTable reports whether the setting is a Table.
func (d Declaration) IsTable() bool {
	return d.typ != nil && reflect.PointerTo(d.typ).Implements(reflect.TypeFor[Table]())
}

// In returns the setting's field in the struct that root points to.
func (d Declaration) In(root any) reflect.Value {
	return reflect.ValueOf(root).Elem().FieldByIndex(d.index)
}

// Of returns the settings of the struct that root points to, with those of its sections, in order.
func Of(root any) []Declaration { return slices.Clone(shared(root)) }

// shared is Of for a caller who will not change the result.
func shared(root any) []Declaration {
	typ := reflect.TypeOf(root).Elem()
	all, known := declared.Load(typ)
	if !known {
		all, _ = declared.LoadOrStore(typ, declare(typ, Declaration{}))
	}
	return all.([]Declaration)
}

// declared holds the result of Of for each type, since a form looks up every one of its settings several times.
var declared sync.Map

// Find returns the setting with a path.
func Find(root any, path string) (Declaration, bool) {
	all := shared(root)
	at := slices.IndexFunc(all, func(d Declaration) bool { return d.Path == path })
	if at < 0 {
		return Declaration{}, false
	}
	return all[at], true
}

// Under returns the settings of one section or, if section is "", those that are in none.
func Under(root any, section string) []Declaration {
	return slices.DeleteFunc(Of(root), func(d Declaration) bool { return d.Section() != section })
}

// Section is the first key of the Path, or "" if there is only one.
func (d Declaration) Section() string {
	if section, _, nested := strings.Cut(d.Path, "."); nested {
		return section
	}
	return ""
}

func declare(section reflect.Type, parent Declaration) (all []Declaration) {
	for field := range section.Fields() {
		key := field.Tag.Get("yaml")
		if key == "" || key == "-" {
			continue
		}
		d := readTags(field, parent)
		d.Path = strings.TrimPrefix(parent.Path+"."+key, ".")
		if field.Type.Kind() == reflect.Struct {
			all = append(all, declare(field.Type, d)...)
			continue
		}
		d.Kind = cmp.Or(d.Kind, d.impliedKind())
		if d.Kind == Secret || d.Kind == Address {
			d.Limit = cmp.Or(d.Limit, longLimit)
		}
		d.Limit = cmp.Or(d.Limit, usualLimit)
		all = append(all, d)
	}
	return all
}

func readTags(field reflect.StructField, parent Declaration) Declaration {
	tag := field.Tag.Get
	list := func(name string) []string {
		return strings.FieldsFunc(tag(name), func(r rune) bool { return r == ',' })
	}
	d := Declaration{
		Kind:    cmp.Or(Kind(tag("kind")), parent.Kind),
		Default: tag("default"),
		Choices: list("choices"),
		URL:     tag("url"),
		Panel:   parent.Panel,
		Half:    parent.Half,
		Limit:   parent.Limit,
		flags:   append(list("is"), parent.flags...),
		typ:     field.Type,
		index:   slices.Concat(parent.index, field.Index),
	}
	d.Min, d.Max, _ = strings.Cut(tag("range"), "..")
	if form := list("form"); len(form) > 0 {
		d.Panel = form[0]
		d.Half = slices.Contains(form, "half")
	}
	if limit := tag("limit"); limit != "" {
		var err error
		d.Limit, err = strconv.Atoi(limit)
		if err != nil {
			panic(fmt.Sprintf("setting: the limit of %s is not a number", field.Name))
		}
	}
	return d
}

func (d Declaration) impliedKind() Kind {
	switch {
	case len(d.Choices) > 0:
		return OneOf
	case d.URL != "":
		return Address
	case d.typ.Kind() == reflect.Bool:
		return Switch
	case d.typ.Kind() == reflect.Slice:
		return Lines
	case d.typ.Kind() == reflect.String:
		return Line
	}
	return Number
}
