package config

import (
	"errors"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"shelftalker/lang"
)

type validator interface{ validate() error }

// load reads a YAML file into settings. Keys that the file leaves out keep the values that settings already has.
func load(path string, settings validator, checks ...func() error) error {
	text, err := readYAML(path)
	if err != nil {
		return err
	}
	return decode(path, text, settings, checks...)
}

func readYAML(path string) ([]byte, error) {
	if err := CheckFileName(path); err != nil {
		return nil, err
	}
	return readText(path)
}

// decode parses and validates text into settings. Its error is a fileError, and never shows a value that may be a secret.
// checks are further validations, which depend on other files.
func decode(path string, text []byte, settings validator, checks ...func() error) error {
	return decodeChecked(path, text, settings, append([]func() error{settings.validate}, checks...)...)
}

// decodeChecked is decode with no validation but checks.
func decodeChecked(path string, text []byte, settings validator, checks ...func() error) error {
	var file *ast.File
	normalised, _, err := normalise(string(text), schemaOf(settings))
	if err == nil {
		file, err = parser.ParseBytes([]byte(normalised), 0, parser.AllowDuplicateMapKey()) // coerce refuses duplicates, with a clearer message
	}
	if err == nil {
		err = decodeDocument(file, settings)
	}
	for _, check := range checks {
		if err == nil {
			err = check()
		}
	}
	if err == nil {
		return nil
	}
	if p, ok := errors.AsType[*settingError](err); ok {
		return fileError(path, max(p.line, lineOf(file, p.key)), p.cause)
	}
	// The library's own message is replaced, because it is jargon and may quote a secret from the file.
	line := 1
	if e, ok := errors.AsType[yaml.Error](err); ok && e.GetToken() != nil {
		line = e.GetToken().Position.Line
	}
	return fileError(path, line, lang.M("settings_file.syntax"))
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
		body, err := coerce(root, root, documents[0].Body)
		if err != nil {
			return err
		}
		return yaml.NodeToValue(body, settings, yaml.DisallowUnknownField())
	}
	return lineError(documents[1].Body.GetToken().Position.Line, lang.M("settings_file.second_document"))
}

// lineOf returns the line of a key or, if the file lacks it, of the nearest enclosing key. The fallback is line 1.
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

// decodeScalar parses a node's text as it was typed, and adds the node's line to any error.
func decodeScalar[T any](node ast.Node, into *T, parse func(string) (T, error)) error {
	value, err := parse(strings.TrimSpace(node.GetToken().Value))
	if err != nil {
		return lineError(node.GetToken().Position.Line, err)
	}
	*into = value
	return nil
}
