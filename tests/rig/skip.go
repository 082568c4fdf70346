package rig

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

var announced sync.Map

// Skip skips a test for want of a program or a file. "go test ./..." hides the output of a package that passes, so
// the reason also goes to the file that SKIPPED_FILE names, which "make test" prints at its end, or else to the terminal.
func Skip(t testing.TB, reason string) {
	t.Helper()
	if _, again := announced.LoadOrStore(reason, true); !again {
		path, set := os.LookupEnv("SKIPPED_FILE")
		if !set {
			path = "/dev/tty"
		}
		if out, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); err == nil {
			fmt.Fprintln(out, "skipped:", reason)
			out.Close()
		}
	}
	t.Skip(reason)
}

// Sample is the path of a real reply, list or trace. These belong to others, so they are kept outside the repository,
// in the folder that SHELFTALKER_SAMPLES names. Without it the test is skipped.
func Sample(t testing.TB, elements ...string) string {
	t.Helper()
	dir := os.Getenv("SHELFTALKER_SAMPLES")
	if dir == "" {
		Skip(t, "the tests on real replies, lists and traces, because SHELFTALKER_SAMPLES is not set")
	}
	return filepath.Join(dir, filepath.Join(elements...))
}
