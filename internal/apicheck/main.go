// Command apicheck keeps the promise about exported Go names. "make api" runs it in the module's folder. It fails if:
//
//   - a program that uses every name of a release no longer compiles;
//   - a name has been added that is in no release and not in the allow-list;
//   - the module does not build without its deprecated files, which means that its own code uses a forwarder.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	allowList = "internal/apicheck/additions.txt"
	// maxAdditions keeps the allow-list short. It is emptied at each release.
	maxAdditions = 200
	workDir      = ".tools/api"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	// A release's source is a file in the tree, because a shallow clone does not have its commit.
	archives, _ := filepath.Glob("tests/testdata/release-*/source.tar.gz") // the pattern is valid
	if len(archives) == 0 {
		return errors.New("no release was found; run this in the module's folder")
	}
	released := map[string]bool{}
	var failures []error
	for _, archive := range archives {
		names, err := checkRelease(archive)
		maps.Copy(released, names)
		failures = append(failures, err)
	}
	packages, err := loadPublic(".")
	if err != nil {
		return err
	}
	listed, err := os.ReadFile(allowList)
	if err != nil {
		return err
	}
	return errors.Join(append(failures, checkAdditions(exportedNames(packages), released, string(listed)), checkForwardersUnused())...)
}

// checkRelease compiles a program that uses all of a release against today's code, and returns the release's names.
func checkRelease(archive string) (map[string]bool, error) {
	release := filepath.Base(filepath.Dir(archive))
	source := filepath.Join(workDir, release, "source")
	if err := errors.Join(os.RemoveAll(source), os.MkdirAll(source, 0o755)); err != nil {
		return nil, err
	}
	if _, err := command(".", "tar", "-xzf", archive, "-C", source); err != nil {
		return nil, err
	}
	packages, err := loadPublic(source)
	if err != nil {
		return nil, err
	}
	program := filepath.Join(workDir, release, "uses.go")
	if err := os.WriteFile(program, []byte(programUsing(packages)), 0o644); err != nil {
		return nil, err
	}
	if _, err := command(".", "go", "build", "-gcflags=-e", program); err != nil {
		return exportedNames(packages), fmt.Errorf("programs written against %s are broken: %w", release, err)
	}
	return exportedNames(packages), nil
}

// checkAdditions compares the names that no release has with the allow-list, which has one on each line, and comments after #.
func checkAdditions(current, released map[string]bool, listed string) error {
	allowed := map[string]bool{}
	for line := range strings.Lines(listed) {
		name, _, _ := strings.Cut(line, "#")
		name = strings.TrimSpace(name)
		if name != "" {
			allowed[name] = true
		}
	}
	var problems []error
	for _, name := range slices.Sorted(maps.Keys(current)) {
		if !released[name] && !allowed[name] {
			problems = append(problems, fmt.Errorf("%s is a new promise: unexport it, move it under internal, or add it to %s", name, allowList))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(allowed)) {
		if released[name] || !current[name] {
			problems = append(problems, fmt.Errorf("%s is not an addition: take it out of %s", name, allowList))
		}
	}
	if len(allowed) >= maxAdditions {
		problems = append(problems, fmt.Errorf("%s has %d names, and must stay under %d", allowList, len(allowed), maxAdditions))
	}
	return errors.Join(problems...)
}

// checkForwardersUnused builds the program as if there were no deprecated files.
func checkForwardersUnused() error {
	without := map[string]string{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), "."):
			return filepath.SkipDir
		case strings.HasPrefix(entry.Name(), "deprecated") && strings.HasSuffix(path, ".go"):
			without[path] = ""
		}
		return nil
	})
	if err != nil {
		return err
	}
	overlay := filepath.Join(workDir, "without-deprecated.json")
	text, _ := json.Marshal(map[string]any{"Replace": without}) // it has only strings
	if err := os.WriteFile(overlay, text, 0o644); err != nil {
		return err
	}
	if _, err := command(".", "go", "build", "-overlay", overlay, "-o", os.DevNull, "."); err != nil {
		return fmt.Errorf("the module's own code uses a deprecated name: %w", err)
	}
	return nil
}

// command returns a program's output. Its error has what the program printed on standard error.
func command(dir, name string, arguments ...string) ([]byte, error) {
	cmd := exec.Command(name, arguments...)
	cmd.Dir = dir
	output, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("%s: %w\n%s", name, err, failed.Stderr)
	}
	return output, err
}
