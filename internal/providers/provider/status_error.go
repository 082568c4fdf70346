package provider

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/lang"
)

// StatusError is a reply other than 200.
type StatusError struct {
	Status     int
	Summary    string       // the status and the reply's own message, such as "404 Not Found (no route)"
	Body       gjson.Result // the zero value if the body is not JSON
	Text       string       // the raw body: search it but never show it, since it may hold secrets
	IsWebPage  bool         // HTML: a proxy or a web server answered, not the API
	IsFirewall bool         // a firewall blocked the request

	message *lang.Message
}

func (e *StatusError) Error() string { return e.message.Error() }

// Translation implements lang.Translatable.
func (e *StatusError) Translation() (string, []any) { return e.message.Translation() }

// WithMessage returns a copy of e with another message. A provider uses it to say what a status means for its service.
func (e *StatusError) WithMessage(message *lang.Message) error {
	explained := *e
	explained.message = message
	return &explained
}

// Description returns the reply's error code and message if it is JSON, and otherwise its body. Like Text, it is not for
// showing.
func (e *StatusError) Description() string {
	if e.Body.Exists() {
		return parse.Scalar(e.Body.Get("code")) + " " + parse.ErrorMessage(e.Body)
	}
	return e.Text
}

// AsStatusError returns the *StatusError in err. If there is none it returns an empty one, so that callers can test its
// fields without a nil check.
func AsStatusError(err error) *StatusError {
	if statusErr, ok := errors.AsType[*StatusError](err); ok {
		return statusErr
	}
	return &StatusError{}
}

// HasStatus reports whether err is a *StatusError with one of the statuses.
func HasStatus(err error, statuses ...int) bool {
	return slices.Contains(statuses, AsStatusError(err).Status)
}

// ErrorFor returns the error for a reply other than 200, with its likely cause: a *BusyError or a *StatusError.
func (c *Client) ErrorFor(got Response) error {
	body, _, _ := parse.LenientJSON(got.Body) // an error reply need not be JSON
	e := &StatusError{Status: got.Status, Body: body, Text: string(got.Body), IsWebPage: !body.Exists() && parse.IsWebPage(got.Body)}
	e.Summary = strings.TrimSpace(fmt.Sprintf("%d %s", got.Status, http.StatusText(got.Status)))
	message := e.Description()
	if e.IsWebPage {
		message = parse.Headings(got.Body)
	} else if detail := parse.ErrorMessage(body); detail != "" {
		e.Summary = fmt.Sprintf("%s (%s)", e.Summary, c.Secrets.Excerpt(detail, 200))
	}
	// An API sends its errors as JSON, so a 403 or 406 in HTML comes from a firewall in front of it.
	e.IsFirewall = e.IsWebPage && (got.Status == http.StatusForbidden || got.Status == http.StatusNotAcceptable) ||
		got.Header.Get("Cf-Mitigated") != "" || parse.MentionsFirewall(message)
	wait, asked := RetryAfter(got.Header.Get("Retry-After"), c.now())
	switch {
	case got.Status == http.StatusTooManyRequests, got.Status == http.StatusServiceUnavailable && asked:
		return NewBusyError(wait, lang.M("status_error.plain", "Status", e.Summary))
	case e.IsFirewall:
		return e.WithMessage(lang.M("status_error.firewall", "Status", e.Summary))
	case got.Status == http.StatusUnauthorized, got.Status == http.StatusForbidden:
		return e.WithMessage(lang.M("status_error.bad_key", "Status", e.Summary))
	case parse.MentionsMaintenance(message):
		return e.WithMessage(lang.M("status_error.maintenance", "Status", e.Summary))
	case got.Status == http.StatusNotFound:
		return e.WithMessage(lang.M("status_error.wrong_path", "Status", e.Summary))
	}
	return e.WithMessage(lang.M("status_error.plain", "Status", e.Summary))
}
