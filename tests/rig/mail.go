package rig

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emersion/go-smtp"
)

// MailServer is an SMTP server on loopback whose replies a test can replace. Its Log holds the mails that it has taken.
type MailServer struct {
	Log
	URL string

	mu       sync.Mutex
	fault    MailFault
	subjects map[string][]string // by recipient
	greeting string              // the last name given in EHLO
}

// MailFault makes a MailServer misbehave. The zero value is none.
type MailFault struct {
	Recipient   *smtp.SMTPError // the reply to RCPT; %s in its message is the address
	Except      string          // a recipient that is accepted all the same
	Taken       *smtp.SMTPError // the reply to a mail, which is taken all the same
	HangUpAfter string          // "mail": once the mail is taken, before replying; "reply": after replying 250
}

// NewMailServer serves until the test ends.
func NewMailServer(t testing.TB) *MailServer {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	m := &MailServer{URL: "smtp://" + listener.Addr().String(), subjects: map[string][]string{}}
	server := smtp.NewServer(m)
	server.ErrorLog = log.New(io.Discard, "", 0)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { server.Close() })
	return m
}

// Fail applies from the next connection on.
func (m *MailServer) Fail(fault MailFault) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.fault = fault
}

// Greeting is the name that the last client gave in EHLO.
func (m *MailServer) Greeting() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.greeting
}

// Count is the number of mails taken for an address.
func (m *MailServer) Count(to string) int { return strings.Count(m.String(), "To: <"+to+">") }

// Subjects lists those of the mails taken for an address, oldest first.
func (m *MailServer) Subjects(to string) []string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.subjects[to])
}

// keepSubject passes over a mail that cannot be read, which a test then misses.
func (m *MailServer) keepSubject(raw []byte) {
	if message, err := mail.ReadMessage(bytes.NewReader(raw)); err == nil {
		subject, _ := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
		to := strings.Trim(message.Header.Get("To"), "<>")
		m.mu.Lock()
		defer m.mu.Unlock()
		m.subjects[to] = append(m.subjects[to], subject)
	}
}

// NewSession implements smtp.Backend.
func (m *MailServer) NewSession(c *smtp.Conn) (smtp.Session, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.greeting = c.Hostname()
	return &mailSession{server: m, conn: c.Conn(), fault: m.fault}, nil
}

type mailSession struct {
	server *MailServer
	conn   net.Conn
	fault  MailFault
	taken  bool
}

func (*mailSession) Mail(string, *smtp.MailOptions) error { return nil }
func (*mailSession) Logout() error                        { return nil }

func (s *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	if refusal := s.fault.Recipient; refusal != nil && to != s.fault.Except {
		return &smtp.SMTPError{Code: refusal.Code, EnhancedCode: refusal.EnhancedCode, Message: strings.ReplaceAll(refusal.Message, "%s", to)}
	}
	return nil
}

func (s *mailSession) Data(message io.Reader) error {
	raw, err := io.ReadAll(message)
	if err != nil {
		return err
	}
	s.server.keepSubject(raw)
	text, err := io.ReadAll(quotedprintable.NewReader(bytes.NewReader(raw)))
	fmt.Fprintf(s.server, "%s\n", text)
	s.taken = true
	if s.fault.HangUpAfter == "mail" {
		s.conn.Close()
	}
	if s.fault.Taken != nil {
		return s.fault.Taken
	}
	return err
}

// Reset is called once the reply to a mail has been sent.
func (s *mailSession) Reset() {
	if s.taken && s.fault.HangUpAfter == "reply" {
		s.conn.Close()
	}
}
