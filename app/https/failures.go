package https

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"shelftalker/lang"
)

// autocert orders a certificate at every visit that lacks one, tries both kinds of challenge each time, and hides why they failed.
// Let's Encrypt allows five failed challenges an hour, and pauses a name that goes on failing. So all calls to the authority pass
// through a gate, which reads the failures in the replies, and stays shut for a time after each try.

// failuresInTry is one for each kind of challenge.
const failuresInTry = 2

// pauses are the waits after the first try, the second and so on. No hour has more than two tries.
var pauses = []time.Duration{15 * time.Minute, 55 * time.Minute, 2 * time.Hour, 4 * time.Hour, 8 * time.Hour, 12 * time.Hour}

// maxReply is far more than an authority's reply has, in bytes.
const maxReply = 1 << 20

// gate is the http.RoundTripper of the calls to the authority.
type gate struct {
	next http.RoundTripper
	now  func() time.Time
	log  *slog.Logger
	file string // keeps the times of the failures, so that restarting does not get round the limit

	mu        sync.Mutex
	failures  []time.Time // since the last certificate
	lastURL   string      // of the authorisation that failed last, which may be read more than once
	reason    string      // in the authority's words
	shutUntil time.Time
}

// newGate forgets the failures from before the last hour. So a restart, as after mending the DNS, tries at once if the limit allows.
func newGate(file string, now func() time.Time, log *slog.Logger) *gate {
	g := &gate{next: http.DefaultTransport, now: now, log: log, file: file}
	if stored, err := os.ReadFile(file); err == nil {
		_ = json.Unmarshal(stored, &g.failures) // a damaged file is as good as none
	}
	g.failures = slices.DeleteFunc(g.failures, func(at time.Time) bool { return now().Sub(at).Abs() > time.Hour })
	if recent := len(g.failures); recent > failuresInTry {
		g.shutUntil = g.failures[recent-failuresInTry-1].Add(time.Hour)
	}
	return g
}

// RoundTrip implements http.RoundTripper.
func (g *gate) RoundTrip(request *http.Request) (*http.Response, error) {
	if _, until := g.state(); g.now().Before(until) {
		return nil, errors.New("the next try is at " + until.Format(time.RFC3339))
	}
	reply, err := g.next.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	body, err := io.ReadAll(io.LimitReader(reply.Body, maxReply))
	if err != nil {
		return nil, err
	}
	reply.Body = io.NopCloser(bytes.NewReader(body))
	g.read(request.URL.String(), body)
	return reply, nil
}

// problem is an error as RFC 8555 gives it.
type problem struct{ Type, Detail string }

// read notes what a reply says: an authorisation that has failed, a refusal, or an order that has its certificate.
func (g *gate) read(address string, body []byte) {
	var reply struct {
		problem
		Status      any // a word, or in a refusal a number
		Certificate string
		Challenges  []struct{ Error problem }
	}
	if json.Unmarshal(body, &reply) != nil {
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case reply.Certificate != "":
		g.failures, g.reason = nil, ""
		_ = os.Remove(g.file) // usually there is none
	case reply.Status == "invalid" && len(reply.Challenges) > 0 && address != g.lastURL:
		g.lastURL = address
		for _, challenge := range reply.Challenges {
			g.quote(challenge.Error)
		}
		g.countFailure()
	case !strings.HasSuffix(reply.Type, ":badNonce"): // which the library mends by itself
		g.quote(reply.problem)
	}
}

func (g *gate) quote(p problem) {
	if p.Detail != "" {
		g.reason = p.Detail
		g.log.Warn("the certificate authority has refused", "type", p.Type, "detail", p.Detail)
	}
}

func (g *gate) countFailure() {
	g.failures = append(g.failures, g.now())
	if count := len(g.failures); count%failuresInTry == 0 {
		g.shutUntil = g.now().Add(pauses[min(count/failuresInTry, len(pauses))-1])
	}
	stored, _ := json.Marshal(g.failures) // times always encode
	if err := errors.Join(os.MkdirAll(filepath.Dir(g.file), 0o700), os.WriteFile(g.file, stored, 0o600)); err != nil {
		g.log.Warn("the failure cannot be stored, so a restart may pass the authority's limit", "error", err)
	}
}

func (g *gate) state() (reason string, shutUntil time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.reason, g.shutUntil
}

// cause returns why there is no new certificate: the authority's words if it has given any, and otherwise fallback.
func (g *gate) cause(fallback error) error {
	if reason, _ := g.state(); reason != "" {
		return lang.Error("certificate.refused", "Reason", reason)
	}
	return fallback
}
