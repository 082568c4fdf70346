package https

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/tests/rig"
)

func TestFailuresStayWithinTheAuthoritysLimits(t *testing.T) {
	for _, restarts := range []bool{false, true} {
		clock, file := rig.NewClock(), filepath.Join(t.TempDir(), "failures.json")
		var failures []time.Time
		authority := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprint(w, `{"status": "invalid", "challenges": [{"error": {"type": "urn:ietf:params:acme:error:caa", "detail": "CAA record prevents issuance"}}]}`)
		}))
		defer authority.Close()
		var g *gate
		for minute := range 3 * 24 * 60 {
			if g == nil || restarts && minute%10 == 0 {
				g = newGate(file, clock.Now, slog.New(slog.DiscardHandler))
			}
			for challenge := range failuresInTry {
				if reply, err := (&http.Client{Transport: g}).Get(fmt.Sprint(authority.URL, "/", minute, "/", challenge)); err == nil {
					reply.Body.Close()
					failures = append(failures, clock.Now())
				}
			}
			clock.Advance(time.Minute)
		}
		for i := 4; i < len(failures); i++ {
			if failures[i].Sub(failures[i-4]) < time.Hour {
				t.Fatalf("with restarts %v, there are five failures in the hour before %s", restarts, failures[i])
			}
		}
		if !restarts {
			rig.Equal(t, "failures in three days", len(failures), 20)
			rig.Equal(t, "the cause", strings.Contains(g.cause(nil).Error(), "CAA record"), true)
		}
	}
}
