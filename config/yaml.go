package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
)

// problem is a setting that cannot be used. It is placed by its line or, failing that, by its key.
type problem struct {
	line  int
	key   string
	cause string
}

func (p *problem) Error() string { return p.cause }

// invalid blames a key, written as a path such as "probability.steps[1].after".
func invalid(key, format string, args ...any) error {
	return &problem{key: key, cause: key + " " + fmt.Sprintf(format, args...)}
}

func oneOf[T ~string](key string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	if value != "" && !plainKey.MatchString(string(value)) {
		value = hidden // more than a word may have run on into a secret
	}
	return invalid(key, "is %q; choose one of %s", value, strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", "))
}

type validator interface{ validate() error }

// load lays a file over the defaults already in settings.
func load(path string, settings validator) error {
	text, err := readYAML(path)
	if err != nil {
		return err
	}
	return decode(path, text, settings)
}

func readYAML(path string) ([]byte, error) {
	if err := CheckFileName(path); err != nil {
		return nil, err
	}
	return readText(path)
}

// decode fails with "file:line: cause". It never quotes a value that may be a secret.
func decode(path string, text []byte, settings validator) error {
	var file *ast.File
	tidied, _, err := tidy(string(text), schemaOf(settings))
	if err == nil {
		file, err = parser.ParseBytes([]byte(tidied), 0, parser.AllowDuplicateMapKey()) // conform refuses them, in plainer words
	}
	if err == nil {
		err = decodeDocument(file, settings)
	}
	if err == nil {
		err = settings.validate()
	}
	if err == nil {
		return nil
	}
	if p, ok := errors.AsType[*problem](err); ok {
		return fmt.Errorf("%s:%d: %s", path, max(p.line, lineOf(file, p.key)), p.cause)
	}
	// The library's own words are jargon, and may quote the file.
	line := 1
	if e, ok := errors.AsType[yaml.Error](err); ok && e.GetToken() != nil {
		line = e.GetToken().Position.Line
	}
	return fmt.Errorf("%s:%d: this line cannot be read; check that it is indented like its neighbours, that commas part the items between brackets, "+
		`and that any text is in one pair of straight quotes, as in key: "text"`, path, line)
}

func decodeDocument(file *ast.File, settings validator) error {
	documents := slices.DeleteFunc(slices.Clone(file.Docs), func(d *ast.DocumentNode) bool {
		return d.Body == nil || d.Body.Type() == ast.DirectiveType || d.Body.Type() == ast.NullType
	})
	switch len(documents) {
	case 0:
		return nil
	case 1:
		root := schemaOf(settings)
		body, err := conform(root, root, documents[0].Body)
		if err != nil {
			return err
		}
		return yaml.NodeToValue(body, settings, yaml.DisallowUnknownField())
	}
	return &problem{line: documents[1].Body.GetToken().Position.Line, cause: "settings after a second --- would be ignored; remove that line"}
}

// lineOf finds a key, or the nearest enclosing key that the file does have.
func lineOf(file *ast.File, key string) int {
	for key != "" {
		if path, err := yaml.PathString("$." + key); err == nil {
			if node, err := path.FilterFile(file); err == nil && node != nil {
				return node.GetToken().Position.Line
			}
		}
		key = key[:max(0, strings.LastIndexAny(key, ".["))]
	}
	return 1
}

// scalar reads a value as it was typed and blames its line when parse refuses it.
func scalar[T any](node ast.Node, into *T, parse func(string) (T, error)) error {
	value, err := parse(strings.TrimSpace(node.GetToken().Value))
	if err != nil {
		return &problem{line: node.GetToken().Position.Line, cause: err.Error()}
	}
	*into = value
	return nil
}
