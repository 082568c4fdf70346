package tests

import (
	"bufio"
	"bytes"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

// startStripeMock returns the address of Stripe's own mock, which checks requests against the description of the API and keeps no state.
func startStripeMock(t *testing.T) string {
	const program = "../.tools/stripe-mock"
	if _, err := os.Stat(program); err != nil {
		t.Skip("stripe-mock is not installed: run make .tools/stripe-mock")
	}
	mock := exec.CommandContext(t.Context(), program, "-http-addr", "127.0.0.1:0", "-https-addr", "127.0.0.1:0")
	output, err := mock.StdoutPipe()
	rig.Check(t, err)
	rig.Check(t, mock.Start())
	t.Cleanup(func() { _ = mock.Wait() }) // it is killed with the test's context
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if address, listening := strings.CutPrefix(lines.Text(), "Listening for HTTP at address: "); listening {
			go io.Copy(io.Discard, output) //nolint:errcheck // it only keeps the mock's log from filling the pipe
			return "http://" + address
		}
	}
	t.Fatal("stripe-mock did not start")
	return ""
}

// askMock repeats a request to the mock, and returns its complaint, or "".
func askMock(mock string, r *http.Request, body []byte) string {
	repeated, err := http.NewRequest(r.Method, mock+r.URL.RequestURI(), bytes.NewReader(body))
	if err != nil {
		return err.Error()
	}
	repeated.Header = r.Header.Clone()
	repeated.Header.Set("Authorization", "Bearer sk_test_123") // the mock takes no live key
	reply, err := http.DefaultClient.Do(repeated)
	if err != nil {
		return err.Error()
	}
	defer reply.Body.Close()
	if reply.StatusCode == http.StatusOK {
		return ""
	}
	complaint, _ := io.ReadAll(reply.Body)
	return string(complaint)
}

func TestStripeMockAcceptsEveryKindOfRequest(t *testing.T) {
	t.Parallel()
	mock := startStripeMock(t)
	wrong, err := http.NewRequest(http.MethodGet, "/v1/refunds?no_such_parameter=1", nil)
	rig.Check(t, err)
	rig.Equal(t, "the mock complains of a wrong request", askMock(mock, wrong, nil) != "", true)

	s := openSaleShop(t, rig.SQLite(t), selling+"tax_rate: 8.875%\n")
	var mu sync.Mutex
	complaints := map[string]string{}
	id := regexp.MustCompile(`/(cs|pi|re)_\w+`)
	s.stripe.fault.Store(new(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		complaint := askMock(mock, r, body)
		mu.Lock()
		complaints[r.Method+" "+id.ReplaceAllString(r.URL.Path, "/ID")] += complaint
		mu.Unlock()
		next.ServeHTTP(w, r)
	}))

	checkoutForm(s.visitor(), 2).Press("")
	move(s.staff, "cancelled", 1)
	s.until("its page is closed", func() bool { return s.stripe.lastSession().Status == "expired" })
	s.buy([]int{1, 4}, toDublin...)
	s.stripe.SetRefundStatus("", "pending")
	move(s.staff, "cancelled", 2)
	s.awaitKept("map[R-2:926]")
	s.stripe.SetRefundStatus(s.stripe.Refunds()[0].ID, pretend.Succeeded)
	s.awaitText("/admin/reservations/2", "Refunded")
	s.stripe.Dispute(s.stripe.lastSession().ID, "needs_response")
	s.clock.Advance(time.Hour)
	s.awaitText("/admin", "disputed")

	want := []string{
		"GET /v1/checkout/sessions", "GET /v1/checkout/sessions/ID", "GET /v1/disputes", "GET /v1/payment_intents/ID", "GET /v1/refunds",
		"GET /v1/refunds/ID", "POST /v1/checkout/sessions", "POST /v1/checkout/sessions/ID/expire", "POST /v1/refunds",
	}
	s.until("every kind of request has been made", func() bool {
		mu.Lock()
		defer mu.Unlock()
		return slices.Equal(slices.Sorted(maps.Keys(complaints)), want)
	})
	mu.Lock()
	defer mu.Unlock()
	for request, complaint := range complaints {
		rig.Equal(t, "the complaint about "+request, complaint, "")
	}
}
