package web

import (
	"errors"
	"maps"
	"net/url"
	"reflect"
	"strings"

	"github.com/gorilla/schema"
	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/lang"
)

// Validator is a form struct that can check its own fields.
type Validator interface {
	Validate() models.FieldErrors
}

// Bind fills the struct that form points to from the request's form and query string, and returns what is wrong by
// field name: values that do not fit their type and, if form is a Validator, its own errors. The result is never nil.
//
// Only fields with a form tag are filled:
//
//	Title    string            `form:"title"`            // one line, cleaned by Line
//	Intro    string            `form:"intro,multiline"`  // cleaned by Text
//	Password string            `form:"password,raw"`     // exactly as sent
//	Price    *string           `form:"price"`            // nil if the field was not sent
//	Remove   bool              `form:"remove"`           // true for any value but ""
//	ISBNs    []string          `form:"isbn"`             // every value; other types take the first
//	Notes    map[string]string `form:"note-*,multiline"` // by the rest of the field's name
func Bind(c echo.Context, form any) models.FieldErrors {
	_ = c.Request().ParseForm() // for a query string; ReadForm has read any body, and reported its errors
	sent := c.Request().Form
	cleaned := url.Values{}
	for field, value := range reflect.ValueOf(form).Elem().Fields() {
		name, option, _ := strings.Cut(field.Tag.Get("form"), ",")
		clean := cleanerFor(option)
		if prefix, isMap := strings.CutSuffix(name, "*"); isMap {
			value.Set(reflect.ValueOf(withPrefix(sent, prefix, clean)))
			continue
		}
		for i, typed := range sent[name] {
			if name != "" && (i == 0 || value.Kind() == reflect.Slice) {
				cleaned.Add(name, clean(typed))
			}
		}
	}

	errs := models.FieldErrors{}
	if failures, ok := errors.AsType[schema.MultiError](decoder.Decode(form, cleaned)); ok {
		for name := range failures {
			errs[name] = lang.Error("invalid.value")
		}
	}
	if validator, ok := form.(Validator); ok {
		maps.Copy(errs, validator.Validate())
	}
	return errs
}

// decoder is shared because it caches what it learns of each struct type.
var decoder = func() *schema.Decoder {
	d := schema.NewDecoder()
	d.SetAliasTag("form")
	d.RegisterConverter(false, func(value string) reflect.Value { return reflect.ValueOf(value != "") })
	return d
}()

func cleanerFor(option string) func(string) string {
	switch option {
	case "multiline":
		return Text
	case "raw":
		return func(typed string) string { return typed }
	}
	return Line
}

// withPrefix returns the first value of each field whose name starts with prefix, by the rest of its name.
func withPrefix(sent url.Values, prefix string, clean func(string) string) map[string]string {
	found := map[string]string{}
	for name := range sent {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			found[rest] = clean(sent.Get(name))
		}
	}
	return found
}

// Text cleans what was typed in a textarea: line ends become \n, and invalid bytes and surrounding space go.
func Text(typed string) string {
	return strings.TrimSpace(lineEnds.Replace(strings.ToValidUTF8(typed, "\ufffd")))
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "")

// Line cleans what was typed in a one-line field: it is Text, with one space for each run of spaces or control characters.
func Line(typed string) string {
	return strings.Join(strings.FieldsFunc(Text(typed), func(r rune) bool { return r <= ' ' }), " ")
}
