package bookapi

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// statusError is a reply other than 200.
type statusError struct {
	status     int
	summary    string // the status and the reply's own message, such as "404 Not Found (no route)"
	cause      string
	body       gjson.Result
	text       string // the body as it came: to be matched, never shown
	isPage     bool   // HTML: a proxy or a web server answered, not the API
	isFirewall bool
}

func (e *statusError) Error() string { return e.cause }

// because returns the refusal with another message. The format has one %s, for the summary.
func (e *statusError) because(format string) error {
	explained := *e
	explained.cause = fmt.Sprintf(format, e.summary)
	return &explained
}

// words is what the reply says in its own words.
func (e *statusError) words() string {
	if e.body.Exists() {
		return scalar(e.body.Get("code")) + " " + explanation(e.body)
	}
	return e.text
}

// refusalIn returns the statusError in err, or else an empty one, whose status is 0.
func refusalIn(err error) *statusError {
	if refusal, ok := errors.AsType[*statusError](err); ok {
		return refusal
	}
	return &statusError{}
}

func hasStatus(err error, statuses ...int) bool {
	return slices.Contains(statuses, refusalIn(err).status)
}

func isBusy(err error) bool {
	_, busy := errors.AsType[*BusyError](err)
	return busy
}

var (
	firewallWords    = regexp.MustCompile(`(?i)firewall|mod_?security|captcha|bot[ -]protection|just a moment|attention required|checking your browser|(?:request|been) (?:blocked|rejected)|error code: 1\d{3}`)
	maintenanceWords = regexp.MustCompile(`(?i)maintenance|coming soon|back soon|under construction`)
	pageHeading      = regexp.MustCompile(`(?is)<(?:title|h1)[^>]*>([^<]*)`)
)

func (c *client) refusal(got reply) error {
	body, _, _ := parseReply(got.body) // a refusal need not be JSON
	e := &statusError{status: got.status, body: body, text: string(got.body), isPage: !body.Exists() && isPage(got.body)}
	e.summary = strings.TrimSpace(fmt.Sprintf("%d %s", got.status, http.StatusText(got.status)))
	message := e.words()
	if e.isPage {
		message = headings(got.body)
	} else if said := explanation(body); said != "" {
		e.summary = fmt.Sprintf("%s (%s)", e.summary, c.secrets.excerpt(said, 200))
	}
	// An API refuses in its own format, so a page that forbids comes from something in front of it.
	e.isFirewall = e.isPage && (got.status == http.StatusForbidden || got.status == http.StatusNotAcceptable) ||
		got.header.Get("Cf-Mitigated") != "" || firewallWords.MatchString(message)
	wait, asked := RetryAfter(got.header.Get("Retry-After"), c.now())
	switch {
	case got.status == http.StatusTooManyRequests, got.status == http.StatusServiceUnavailable && asked:
		return &BusyError{RetryAfter: wait, Cause: fmt.Sprintf("it answered %s", e.summary)}
	case e.isFirewall:
		return e.because("it answered %s: a firewall in front of the API blocked the request; have the web host or the security plugin allow this server")
	case got.status == http.StatusUnauthorized, got.status == http.StatusForbidden:
		return e.because("it answered %s: the key is wrong, missing or not allowed to read this")
	case maintenanceWords.MatchString(message):
		return e.because("it answered %s: the site is down for maintenance")
	case got.status == http.StatusNotFound:
		return e.because("it answered %s: the address in supplier.yaml has the wrong path")
	}
	return e.because("it answered %s")
}

func isPage(body []byte) bool { return bytes.HasPrefix(trimReply(body), []byte("<")) }

// headings is a page's title and first heading. The rest of a shop's page may mention anything.
func headings(page []byte) string {
	var found []string
	for _, match := range pageHeading.FindAllSubmatch(page, 2) {
		found = append(found, string(match[1]))
	}
	return strings.Join(found, " ")
}

// errWebPage is an ordinary page where JSON was expected.
var errWebPage = errors.New("the reply is a web page, not JSON; the address may be wrong, or the site down for maintenance")

// pageError says why a 200 is a web page.
func pageError(page []byte) error {
	switch heading := headings(page); {
	case firewallWords.MatchString(heading):
		return errors.New("the reply is a web page from a firewall, which blocked the request; have the web host or the security plugin allow this server")
	case maintenanceWords.MatchString(heading):
		return errors.New("the reply is a web page that says the site is closed or down for maintenance")
	}
	return errWebPage
}

// explanation finds the message of an error reply, in the places where APIs tend to put it.
func explanation(document gjson.Result) string {
	var parts []string
	for _, path := range []string{"error", "error_description", "error.message", "error.errors.0.reason", "errors", "errors.0", "errors.0.message", "message"} {
		if value := document.Get(path); value.Type == gjson.String {
			parts = append(parts, value.Str)
		}
	}
	return strings.Join(parts, "; ")
}

var failedStatus = regexp.MustCompile(`(?i)^(?:error|fail(?:ed|ure)?|maintenance|40[13]|429|5\d\d)$`)

// reportsError knows the usual ways in which a body says that something failed.
func reportsError(document gjson.Result) bool {
	isSet := func(key string) bool {
		value := document.Get(key)
		if value.Type == gjson.JSON {
			return value.Get("@values.#").Int() > 0
		}
		return value.Type == gjson.True || !slices.Contains([]string{"", "0", "ok", "none", "false"}, strings.ToLower(scalar(value)))
	}
	return isSet("error") || isSet("errors") || isSet("maintenance") || failedStatus.MatchString(scalar(document.Get("status"))) ||
		document.Get("success").Type == gjson.False || document.Get("ok").Type == gjson.False
}

// reportedError is the failure that a 200 reports in its body, or nil. An empty list beside one is no answer.
func reportedError(document gjson.Result) error {
	if !reportsError(document) {
		return nil
	}
	if message := explanation(document); message != "" {
		return fmt.Errorf("the reply reports an error (%s)", message)
	}
	return fmt.Errorf("the reply reports an error; %s", keysOf(document))
}
