package rig

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"shelftalker/app/book"
)

// WebhookSecret signs the tests' notices.
const WebhookSecret = "whsec_c2hlbGZ0YWxrZXItdGVzdHMtb25seS1rZXk="

// Client is a browser without JavaScript: it keeps cookies and follows redirects.
type Client struct {
	*http.Client
	Base   string
	Header http.Header // sent with every request
	t      testing.TB
}

// NewClient starts with no cookie.
func NewClient(t testing.TB, base string) *Client {
	jar, err := cookiejar.New(nil)
	Check(t, err)
	transport := &http.Transport{MaxIdleConnsPerHost: 64}
	t.Cleanup(transport.CloseIdleConnections)
	return &Client{&http.Client{Jar: jar, Transport: transport, Timeout: Timeout}, base, http.Header{}, t}
}

// Page is an answer.
type Page struct {
	*goquery.Document
	Status int
	Header http.Header
	Path   string // after redirects
	Body   string
	client *Client
}

// Get asks for a page.
func (c *Client) Get(path string) *Page {
	c.t.Helper()
	return c.Send(http.MethodGet, path, nil, nil)
}

// Post sends a form.
func (c *Client) Post(path string, form url.Values) *Page {
	c.t.Helper()
	return c.Send(http.MethodPost, path, http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}, []byte(form.Encode()))
}

// Send makes any request, and ends the test if there is no answer.
func (c *Client) Send(method, path string, header http.Header, body []byte) *Page {
	c.t.Helper()
	page, err := c.Try(method, path, header, body)
	Check(c.t, err)
	return page
}

// Try is Send for a server that may be down.
func (c *Client) Try(method, path string, header http.Header, body []byte) (*Page, error) {
	request, err := http.NewRequest(method, c.Base+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header = c.Header.Clone()
	for name, values := range header {
		request.Header[name] = values
	}
	reply, err := c.Do(request)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	content, err := io.ReadAll(reply.Body)
	if err != nil {
		return nil, err
	}
	document, err := goquery.NewDocumentFromReader(bytes.NewReader(content))
	return &Page{document, reply.StatusCode, reply.Header, reply.Request.URL.Path, string(content), c}, err
}

// SignedNotice is a change notice as a supplier sends it.
func SignedNotice(t testing.TB, at time.Time, isbns ...book.ISBN) (http.Header, []byte) {
	t.Helper()
	body, err := json.Marshal(map[string]any{"type": "book.updated", "data": map[string]any{"isbns": isbns}})
	Check(t, err)
	signer, err := standardwebhooks.NewWebhook(WebhookSecret)
	Check(t, err)
	signature, err := signer.Sign("notice", at, body)
	Check(t, err)
	return http.Header{"Webhook-Id": {"notice"}, "Webhook-Timestamp": {strconv.FormatInt(at.Unix(), 10)}, "Webhook-Signature": {signature}}, body
}

// Is fails the test unless the page has the status and all the texts. One that starts with ! must be absent.
func (p *Page) Is(status int, texts ...string) *Page {
	p.client.t.Helper()
	if p.Status != status {
		p.client.t.Fatalf("%s: got status %d, want %d: %.600s", p.Path, p.Status, status, p.Words("main"))
	}
	for _, text := range texts {
		if absent, negated := strings.CutPrefix(text, "!"); strings.Contains(p.Body, absent) == negated {
			p.client.t.Errorf("%s: want %q in: %.900s", p.Path, text, p.Words("main"))
		}
	}
	return p
}

// Words is the text of what a selector matches, with | between the matches.
func (p *Page) Words(selector string) string {
	return strings.Join(p.Find(selector).Map(func(_ int, s *goquery.Selection) string {
		return strings.Join(strings.Fields(s.Text()), " ")
	}), "|")
}
