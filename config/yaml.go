package config

import (
	"errors"
	"fmt"
	"regexp"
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
	return invalid(key, "is %q; choose one of %s", value, strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", "))
}

type validator interface{ validate() error }

// load lays a file over the defaults already in settings.
func load(path string, settings validator) error {
	text, err := readText(path)
	if err != nil {
		return err
	}
	return decode(path, text, settings)
}

// decode fails with "file:line: cause". It never quotes the file, which may hold a secret.
func decode(path string, text []byte, settings validator) error {
	file, err := parser.ParseBytes(text, 0)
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
	if e, ok := errors.AsType[yaml.Error](err); ok && e.GetToken() != nil {
		return fmt.Errorf("%s:%d: %s", path, e.GetToken().Position.Line, inPlainWords(e))
	}
	return fmt.Errorf("%s: %w", path, err)
}

func decodeDocument(file *ast.File, settings validator) error {
	documents := slices.DeleteFunc(slices.Clone(file.Docs), func(d *ast.DocumentNode) bool {
		return d.Body == nil || d.Body.Type() == ast.DirectiveType || d.Body.Type() == ast.NullType
	})
	switch len(documents) {
	case 0:
		return nil
	case 1:
		body, err := asTyped(documents[0].Body)
		if err != nil {
			return err
		}
		return yaml.NodeToValue(body, settings, yaml.DisallowUnknownField())
	}
	return &problem{line: documents[1].Body.GetToken().Position.Line, cause: "settings after a second --- would be ignored; remove that line"}
}

// counts are the keys whose fractions the decoder would drop without a word, reading 1.000 as 1.
var counts = regexp.MustCompile(`\.(calls_per_day|min_observations|batch_size)$`)

// asTyped keeps numbers as the text that was typed. YAML would read the phone number 01234567 as octal, and 9.30 as 9.3.
func asTyped(node ast.Node) (_ ast.Node, err error) {
	at := node.GetToken()
	switch n := node.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		if node.Type() == ast.FloatType && counts.MatchString(node.GetPath()) {
			return nil, &problem{line: at.Position.Line, cause: at.Value + " is not a whole number; write it with digits alone"}
		}
		text := ast.String(at)
		text.SetPath(node.GetPath())
		return text, nil
	case *ast.MappingNode:
		for _, pair := range n.Values {
			if pair.Value, err = asTyped(pair.Value); err != nil {
				return nil, err
			}
		}
	case *ast.SequenceNode:
		for i, item := range n.Values {
			if item.Type() == ast.NullType {
				return nil, &problem{line: item.GetToken().Position.Line, cause: "this item of the list is empty"}
			}
			if n.Values[i], err = asTyped(item); err != nil {
				return nil, err
			}
		}
	}
	return node, nil
}

func inPlainWords(e yaml.Error) string {
	if mismatch, ok := errors.AsType[*yaml.TypeError](e); ok {
		return "this value is of the wrong kind; expected " + mismatch.DstType.Kind().String()
	}
	return strings.Replace(e.GetMessage(), "unknown field", "unknown key", 1)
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
