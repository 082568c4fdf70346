package settings

import (
	"path/filepath"
	"strings"
	"unicode"

	"shelftalker/app/words"
	"shelftalker/config"
)

// Entry is a setting as a form shows it. It never holds a secret.
type Entry struct {
	Field
	Value     string // empty for a Secret and for the Logo
	FileValue string // what it would be if it were not saved; config.Hidden for a Secret
	IsSet     bool   // there is a value in force, shown or not
	Saved     bool   // in the admin
	InFile    bool   // the file has a value other than the default
	Fault     error
}

// Entry describes the field with a key.
func (f *InForce) Entry(key string) Entry {
	field := fieldOf(key)
	defaults := config.Settings{Site: config.DefaultSite(), Supplier: config.DefaultSupplier()}
	value, inFile := f.Value(key), f.files.Value(key)
	e := Entry{
		Field: field, Value: field.shown(value), FileValue: field.shown(inFile),
		IsSet: value != "", InFile: inFile != defaults.Value(key), Fault: f.Faults[key],
	}
	_, e.Saved = f.saved[key]
	switch {
	case field.Kind == Secret && e.InFile:
		e.FileValue = config.Hidden
	case field.Kind == Logo && e.InFile:
		e.FileValue = filepath.Base(inFile)
	}
	return e
}

// SavedEntries lists the entries that are saved, of those whose keys start with prefix.
func (f *InForce) SavedEntries(prefix string) (entries []Entry) {
	for _, field := range Fields(prefix) {
		if entry := f.Entry(field.Key); entry.Saved {
			entries = append(entries, entry)
		}
	}
	return entries
}

// shown returns a value as a form shows it.
func (f Field) shown(value string) string {
	switch f.Kind {
	case Secret, Logo:
		return ""
	case Address:
		return config.HideSecrets(value)
	case Words:
		return strings.ReplaceAll(value, "\n", ", ")
	case Colour:
		return strings.ToLower(value) // as browsers send it back
	}
	return value
}

// normalised returns what was typed in the form in which it is saved.
func (f Field) normalised(typed string) string {
	separator := "\n"
	switch f.Kind {
	case Text:
		return strings.TrimSpace(typed)
	case Words:
		separator = ","
	case Lines, SomeOf:
	default:
		typed = strings.TrimSpace(strings.Map(spaceForControl, typed))
		if f.Kind == Address || f.Key == keyBuyURL {
			return words.WebAddress(typed)
		}
		return typed
	}
	var items []string
	for item := range strings.SplitSeq(typed, separator) {
		item = strings.TrimSpace(strings.Map(spaceForControl, item))
		if item != "" {
			items = append(items, item)
		}
	}
	return strings.Join(items, "\n")
}

func spaceForControl(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}
