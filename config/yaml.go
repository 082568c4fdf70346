package config

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"shelftalker/internal/setting"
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
	if p, ok := errors.AsType[*setting.Error](err); ok {
		return fileError(path, max(p.Line, lineOf(file, p.Key)), p.Cause)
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
	return setting.LineError(documents[1].Body.GetToken().Position.Line, lang.M("settings_file.second_document"))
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

// errorWithFix is a lineError that also shows the corrected line.
func errorWithFix(line int, cause error, corrected string) error {
	return setting.LineError(line, lang.M("settings_file.with_fix", "Cause", cause, "Fix", corrected))
}

// fileError puts the file and the line in front of cause. In English it reads "file:line: cause".
func fileError(path string, line int, cause error) error {
	return lang.Error("settings_file.at_line", "File", path, "Line", strconv.Itoa(line), "Cause", cause)
}
