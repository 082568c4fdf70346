// Package firefox drives Firefox for the tests.
package firefox

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/tests/rig"
)

// Firefox is a headless Firefox. It is driven through Marionette, its built-in WebDriver, so it needs no driver to be installed.
type Firefox struct {
	conn   net.Conn
	reader *bufio.Reader
	sent   int
}

// firefoxPreferences let Firefox choose a free port, and keep it from reaching anything by name.
const firefoxPreferences = `user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("network.trr.mode", 5);
user_pref("browser.shell.checkDefaultBrowser", false);
`

// Open starts Firefox with a new profile, or skips the test if it is not installed.
func Open(t testing.TB) *Firefox {
	path, err := exec.LookPath("firefox-esr")
	if err != nil {
		path, err = exec.LookPath("firefox")
	}
	if err != nil {
		rig.Skip(t, "the tests in Firefox, because it is not on the PATH")
	}
	profile := t.TempDir()
	rig.Check(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxPreferences), 0o600))
	process := exec.CommandContext(t.Context(), path, "--headless", "--marionette", "--no-remote", "--profile", profile)
	process.Env = append(os.Environ(), "HOME="+profile)
	process.Cancel = func() error { return nil } // it is asked to quit, so that its children stop writing to the profile
	process.WaitDelay = rig.Timeout
	rig.Check(t, process.Start())

	f := &Firefox{}
	t.Cleanup(func() {
		if f.conn != nil {
			_ = f.Call("Marionette:Quit", nil, nil) // if this fails, Wait kills it
			_ = f.conn.Close()
		}
		_ = process.Wait()
	})
	rig.Eventually(t, "Firefox listens", func() bool {
		port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if len(port) == 0 {
			return false
		}
		f.conn, err = new(net.Dialer).DialContext(t.Context(), "tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		return err == nil
	})
	f.reader = bufio.NewReader(f.conn)
	_, err = f.readMessage() // its greeting
	rig.Check(t, err)
	rig.Check(t, f.Call("WebDriver:NewSession", nil, nil))
	return f
}

// Call sends a WebDriver command, and decodes the value of its answer into value, unless that is nil.
func (f *Firefox) Call(command string, parameters map[string]any, value any) error {
	if parameters == nil {
		parameters = map[string]any{}
	}
	f.sent++
	request, err := json.Marshal([]any{0, f.sent, command, parameters})
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(f.conn, "%d:%s", len(request), request); err != nil {
		return err
	}
	reply, err := f.readMessage()
	if err != nil {
		return err
	}
	var failure struct{ Message string }
	result := struct{ Value any }{value}
	if err := json.Unmarshal(reply, &[]any{new(int), new(int), &failure, &result}); err != nil {
		return err
	}
	if failure.Message != "" {
		return errors.New(command + ": " + failure.Message)
	}
	return nil
}

// readMessage reads a length, a colon, and that many bytes.
func (f *Firefox) readMessage() ([]byte, error) {
	if err := f.conn.SetReadDeadline(time.Now().Add(rig.Patience())); err != nil {
		return nil, err
	}
	var length int
	if _, err := fmt.Fscanf(f.reader, "%d:", &length); err != nil {
		return nil, err
	}
	message := make([]byte, length)
	_, err := io.ReadFull(f.reader, message)
	return message, err
}
