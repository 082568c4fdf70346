package provider

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"shelftalker/lang"
)

func inFrench(t *testing.T, err error) string {
	t.Helper()
	locale, loadErr := lang.New("fr", time.UTC)
	if loadErr != nil {
		t.Fatal(loadErr)
	}
	return locale.Text(err)
}

func TestRedactHidesASecretAtAnyDepth(t *testing.T) {
	const key = "k3y/+42"
	secrets := NewSecrets([]string{key})
	for name, err := range map[string]error{
		"a string blank":    lang.Error("reply_error.reported", "Detail", "bad "+key),
		"another type":      lang.Error("reply_error.reported", "Detail", []string{url.QueryEscape(key)}),
		"a plain error":     errors.New("bad " + key),
		"a wrapped message": fmt.Errorf("with %s: %w", key, lang.Error("reply_error.reported", "Detail", key)),
		"a busy error":      NewBusyError(time.Minute, lang.M("status_error.plain", "Status", key)),
	} {
		wasBusy := IsBusy(err)
		for depth := range 30 { // deep enough to push the secret past MaxErrorLength in English
			redacted := secrets.redact(err)
			french := inFrench(t, redacted)
			if strings.Contains(french+redacted.Error(), "k3y") || !strings.Contains(french, "[secret]") || strings.Count(french, "a échoué\u00a0:") != depth {
				t.Fatalf("%s at depth %d: %s", name, depth, french)
			}
			if errors.Is(redacted, err) || IsBusy(redacted) != wasBusy {
				t.Fatalf("%s at depth %d gave %#v", name, depth, redacted)
			}
			err = lang.Error("shopify.token_failed", "Cause", err)
		}
	}
}

func TestRedactKeepsASuppliersTextShortAndOnOneLine(t *testing.T) {
	err := NewSecrets(nil).redact(lang.Error("reply_error.reported", "Detail", "a\n\x1bb"+strings.Repeat("c", 5000)))
	french := inFrench(t, err)
	if !strings.Contains(french, "(a bc") || utf8.RuneCountInString(french) > MaxErrorLength+50 || utf8.RuneCountInString(err.Error()) > MaxErrorLength {
		t.Errorf("got %q and %q", french, err)
	}
}
