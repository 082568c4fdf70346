package config

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// settingError is a mistake in a YAML file. It is located by its line or, when that is not known, by its key.
type settingError struct {
	line  int    // from 1
	key   string // a path such as "probability.steps[1].after"
	cause error  // a lang.Message
}

func (e *settingError) Error() string { return e.cause.Error() }
func (e *settingError) Unwrap() error { return e.cause }

func lineError(line int, cause error) error  { return &settingError{line: line, cause: cause} }
func keyError(key string, cause error) error { return &settingError{key: key, cause: cause} }

// errorWithFix is a lineError that also shows the corrected line.
func errorWithFix(line int, cause error, corrected string) error {
	return lineError(line, lang.M("settings_file.with_fix", "Cause", cause, "Fix", corrected))
}

// fileError puts the file and the line in front of cause. In English it reads "file:line: cause".
func fileError(path string, line int, cause error) error {
	return lang.Error("settings_file.at_line", "File", path, "Line", strconv.Itoa(line), "Cause", cause)
}

// rangeError takes its limits as text, so that they appear as they must be typed, whatever the language.
func rangeError(key, lowest, highest string) error {
	return keyError(key, lang.M("settings_value.out_of_range", "Key", key, "Min", lowest, "Max", highest))
}

// oneOf returns an error unless value is one of choices.
func oneOf[T ~string](key string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	if value != "" && !plainKey.MatchString(string(value)) {
		value = ellipsis // a value of several words may include a secret from the next line
	}
	listed := strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", ")
	return keyError(key, lang.M("settings_value.not_choice", "Key", key, "Value", escaped(string(value)), "Choices", listed))
}

// escaped is text as %q writes it, without the quotes: each language's message has its own.
func escaped(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}
