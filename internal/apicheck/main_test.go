package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnAdditionMustBeListed(t *testing.T) {
	released := map[string]bool{"a.Old": true}
	current := map[string]bool{"a.Old": true, "a.New": true}
	for listed, want := range map[string]string{
		"# a comment\na.New # why\n": "",
		"":                           "a.New is a new promise",
		"a.New\na.Old\n":             "a.Old is not an addition",
		"a.New\na.Gone\n":            "a.Gone is not an addition",
	} {
		err := checkAdditions(current, released, listed)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("with the list %q: got %v, want %q", listed, err, want)
		}
	}
}

func TestTheProgramCompilesUntilAPromiseIsBroken(t *testing.T) {
	const released = `const Size = 3; type Kind string; type Source interface{ Name() string }
		type Line struct{ Kind Kind }; func (Line) Open() bool { return true }; func Find(Kind) Line { return Line{} }`
	dir := t.TempDir()
	write := func(name, text string) {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	write("go.mod", "module shop\n\ngo 1.26\n")
	write("lines/lines.go", "package lines\n"+released)
	packages, err := loadPublic(dir)
	if err != nil {
		t.Fatal(err)
	}
	write("uses/uses.go", programUsing(packages))

	write("internal/moved/moved.go", "package moved\n"+strings.Replace(released, "Kind Kind", "Kind Kind; Extra int", 1))
	const moved = `import "shop/internal/moved"; const Size = moved.Size; type Kind = moved.Kind; type Source = moved.Source
		type Line = moved.Line; func Find(k Kind) Line { return moved.Find(k) }`
	changed := func(from, to string) string { return strings.Replace(released, from, to, 1) }
	for name, c := range map[string]struct {
		source   string
		compiles bool
	}{
		"types that have moved":        {moved, true},
		"a constant with a new value":  {changed("3", "4"), false},
		"a field of another type":      {changed("Kind Kind", "Kind string"), false},
		"a method that is gone":        {changed("Open", "open"), false},
		"a receiver that is a pointer": {changed("(Line) Open", "(*Line) Open"), false},
		"another argument":             {changed("Find(Kind)", "Find(Kind, int)"), false},
		"a larger interface":           {changed("Name() string", "Name() string; Size() int"), false},
	} {
		write("lines/lines.go", "package lines\n"+c.source)
		if _, err := command(dir, "go", "build", "./uses"); (err == nil) != c.compiles {
			t.Errorf("%s: got %v", name, err)
		}
	}

	write("lines/lines.go", "package lines\n"+moved)
	write("uses/uses.go", "package uses\n")
	packages, err = loadPublic(dir)
	if err != nil || !exportedNames(packages)["lines.Line.Extra"] {
		t.Errorf("a new field behind an alias is not counted: %v", err)
	}
}
