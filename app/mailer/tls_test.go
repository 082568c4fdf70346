// The tests' own CA takes the place of the system's.
//go:debug x509usefallbackroots=1

package mailer

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
	"github.com/wneessen/go-mail"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/outbox"
	"shelftalker/tests/rig"
	"shelftalker/views"
)

// authority lasts as long as the process, because the roots can be set only once.
var authority struct {
	sync.Once
	*tls.Certificate
}

func trustedCertificate(t *testing.T, hosts ...string) *tls.Certificate {
	authority.Do(func() {
		authority.Certificate = rig.Certificate(t, "ca", nil)
		roots := x509.NewCertPool()
		roots.AddCert(authority.Leaf)
		x509.SetFallbackRoots(roots)
	})
	return rig.Certificate(t, "server", authority.Certificate, hosts...)
}

// providerSession is a session of a mail provider, which takes mail only from a user who has signed in.
type providerSession struct {
	conn      *smtp.Conn
	mechanism string
	heard     *rig.Log
	signedIn  bool
}

func (s *providerSession) AuthMechanisms() []string { return []string{s.mechanism} }

func (s *providerSession) Auth(mechanism string) (sasl.Server, error) {
	check := func(_, user, password string) error {
		_, encrypted := s.conn.TLSConnectionState()
		fmt.Fprintln(s.heard, "password, encrypted:", encrypted)
		s.signedIn = user == "shop" && password == "p@ss word"
		if !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}
	if mechanism == sasl.Login {
		return &loginServer{check: check}, nil
	}
	return sasl.NewPlainServer(check), nil
}

func (s *providerSession) Mail(string, *smtp.MailOptions) error {
	if !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (*providerSession) Rcpt(string, *smtp.RcptOptions) error { return nil }
func (*providerSession) Reset()                               {}
func (*providerSession) Logout() error                        { return nil }

func (s *providerSession) Data(message io.Reader) error {
	_, err := io.Copy(s.heard, message)
	return err
}

// loginServer is AUTH LOGIN, the only way to give Microsoft 365 a password.
type loginServer struct {
	check sasl.PlainAuthenticator
	user  string
}

func (s *loginServer) Next(response []byte) (challenge []byte, done bool, err error) {
	switch {
	case response == nil:
		return []byte("Username:"), false, nil
	case s.user == "":
		s.user = string(response)
		return []byte("Password:"), false, nil
	}
	return nil, true, s.check("", s.user, string(response))
}

// provider is how a mail server is set up. Without a certificate it has no TLS, and asks for passwords all the same.
type provider struct {
	certificate *tls.Certificate
	tlsAtOnce   bool
	mechanism   string
}

func (p provider) serve(t *testing.T) (address string, heard *rig.Log) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(t, err)
	heard = &rig.Log{}
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) {
		return &providerSession{conn: c, mechanism: p.mechanism, heard: heard}, nil
	}))
	server.ErrorLog, server.AllowInsecureAuth = log.New(io.Discard, "", 0), true
	if p.certificate != nil {
		server.TLSConfig = &tls.Config{Certificates: []tls.Certificate{*p.certificate}, MinVersion: tls.VersionTLS12}
	}
	if p.tlsAtOnce {
		listener = tls.NewListener(listener, server.TLSConfig)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { server.Close() })
	return listener.Addr().String(), heard
}

func TestAPasswordAndItsMailGoOnlyOverTLSToTheNamedServer(t *testing.T) {
	site := config.DefaultSite()
	site.Email = "desk@shop.example"
	shop, err := views.NewShop(site, "https://shop.example")
	rig.Check(t, err)
	good := trustedCertificate(t, "mail.test", "localhost")
	misnamed, selfSigned := trustedCertificate(t, "other.test"), rig.Certificate(t, "server", nil, "mail.test")
	const account = "://shop:p%40ss%20word@"

	for name, c := range map[string]struct {
		provider
		mailURL, failure string
	}{
		"STARTTLS":                     {provider{good, false, sasl.Plain}, "smtp" + account + "mail.test", ""},
		"STARTTLS with LOGIN":          {provider{good, false, sasl.Login}, "smtp" + account + "mail.test", ""},
		"TLS":                          {provider{good, true, sasl.Plain}, "smtps" + account + "mail.test", ""},
		"TLS with LOGIN":               {provider{good, true, sasl.Login}, "smtps" + account + "mail.test", ""},
		"TLS by the library's dialer":  {provider{good, true, sasl.Plain}, "smtps" + account + "localhost:PORT", ""},
		"a wrong password":             {provider{good, false, sasl.Plain}, "smtp://shop:wrong@mail.test", "535"},
		"no STARTTLS":                  {provider{nil, false, sasl.Plain}, "smtp" + account + "mail.test", "offers no encryption"},
		"TLS to a port for STARTTLS":   {provider{good, false, sasl.Plain}, "smtps" + account + "mail.test", "STARTTLS"},
		"STARTTLS with another's name": {provider{misnamed, false, sasl.Plain}, "smtp" + account + "mail.test", "other.test"},
		"TLS with another's name":      {provider{misnamed, true, sasl.Plain}, "smtps" + account + "mail.test", "other.test"},
		"STARTTLS, signed by no CA":    {provider{selfSigned, false, sasl.Plain}, "smtp" + account + "mail.test", "cannot be trusted"},
		"TLS at once, signed by no CA": {provider{selfSigned, true, sasl.Plain}, "smtps" + account + "mail.test", "cannot be trusted"},
	} {
		t.Run(name, func(t *testing.T) {
			address, heard := c.serve(t)
			_, port, _ := net.SplitHostPort(address)
			var dial mail.DialContextFunc
			if strings.HasSuffix(c.mailURL, "mail.test") {
				dial = func(ctx context.Context, network, _ string) (net.Conn, error) {
					return new(net.Dialer).DialContext(ctx, network, address)
				}
			}
			client, err := newClient(strings.Replace(c.mailURL, "PORT", port, 1), dial, site)
			rig.Check(t, err)
			m := &Mailer{client: client, hider: passwordHider(c.mailURL), shop: shop}
			err = m.deliver(t.Context(), outbox.Message{Kind: "test"}, message{forShop: true, to: "ann@home.example", subject: "Hello"})
			if (err == nil) != (c.failure == "") || err != nil && !strings.Contains(shop.Text(err), c.failure) {
				t.Errorf("got %v, want %q", err, c.failure)
			}
			rig.Equal(t, "delivered", heard.Has("Subject: Hello"), c.failure == "")
			rig.Equal(t, "the password was sent", heard.Has("password"), c.failure == "" || c.failure == "535")
			rig.Equal(t, "it was sent in the clear", heard.Has("encrypted: false"), false)
			rig.Equal(t, "given up", errors.Is(err, models.ErrUndeliverable), false)
		})
	}
}
