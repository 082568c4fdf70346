package mailer

import (
	"context"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/wneessen/go-mail"
	"golang.org/x/net/idna"

	"shelftalker/config"
	"shelftalker/internal/setting"
)

// stepLimit bounds each step of sending: the greeting, the mail itself, and so on. It is
// generous because a server may scan a mail before it answers, and hanging up then risks a repeat.
const stepLimit = 30 * time.Second

// Check says why mail cannot be sent with these settings.
func Check(mailURL string, site config.Site) error {
	_, err := newClient(mailURL, nil, site)
	return err
}

// newClient returns a client that connects with dial or, if that is nil, with the library's own dialer.
func newClient(mailURL string, dial mail.DialContextFunc, site config.Site, options ...mail.Option) (*mail.Client, error) {
	if site.Email == "" {
		return nil, errors.New("MAIL_URL is set, so site.yaml needs an email: mail comes from it, and new reservations go to it")
	}
	address, err := url.Parse(mailURL)
	if err != nil || (address.Scheme != "smtp" && address.Scheme != "smtps") || address.Hostname() == "" {
		// The parser's own error would repeat the password.
		return nil, errors.New("MAIL_URL must look like smtp://user:password@host:587 or smtps://user:password@host:465")
	}
	if from := setting.ParseMailURL(mailURL).From; from != "" && !config.IsEmail(from) {
		return nil, fmt.Errorf("the from= in MAIL_URL, %q, is not an e-mail address", from)
	}
	options = append(options, mail.WithTimeout(stepLimit), mail.WithoutNoop()) // some servers refuse NOOP
	port, auth := 587, mail.SMTPAuthAutoDiscover
	switch ip, _ := netip.ParseAddr(address.Hostname()); {
	case address.Scheme == "smtps":
		port = 465
		options = append(options, mail.WithSSL())
	case ip.IsLoopback() || address.Hostname() == "localhost":
		// A relay on this machine needs no TLS, and seldom has a valid certificate. Any other must offer STARTTLS.
		auth = mail.SMTPAuthPlainNoEnc
		options = append(options, mail.WithTLSPolicy(mail.NoTLS))
	}
	if given, err := strconv.Atoi(address.Port()); err == nil {
		port = given
	}
	if user := address.User.Username(); user != "" {
		password, _ := address.User.Password()
		options = append(options, mail.WithSMTPAuth(auth), mail.WithUsername(user), mail.WithPassword(password))
		if dial != nil && address.Scheme == "smtps" { // the library takes the connection of any other dialer for a plain one, and would not use these
			options = append(options, mail.WithOpportunisticSMTPAuth(mail.SMTPAuthPlain, mail.SMTPAuthLogin))
		}
	}
	if dial != nil {
		if address.Scheme == "smtps" {
			dial = withTLS(dial, address.Hostname())
		}
		options = append(options, mail.WithDialContextFunc(dial))
	}
	return mail.NewClient(address.Hostname(), append(options, mail.WithPort(port))...)
}

// withTLS begins TLS as soon as it has connected, which the library leaves to any dialer but its own.
func withTLS(dial mail.DialContextFunc, host string) mail.DialContextFunc {
	return func(ctx context.Context, network, hostPort string) (net.Conn, error) {
		conn, err := dial(ctx, network, hostPort)
		if err != nil {
			return nil, err
		}
		return tls.Client(conn, &tls.Config{ServerName: host, MinVersion: tls.VersionTLS12}), nil
	}
}

// passwordHider replaces the password in mailURL, as it is typed and as it is sent, which a server may quote in a refusal.
func passwordHider(mailURL string) *strings.Replacer {
	address, err := url.Parse(mailURL)
	if err != nil {
		return strings.NewReplacer()
	}
	password, _ := address.User.Password()
	if password == "" {
		return strings.NewReplacer()
	}
	encoded := func(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }
	return strings.NewReplacer(encoded("\x00"+address.User.Username()+"\x00"+password), "…", encoded(password), "…", password, "…")
}

// ehloName is how the shop introduces itself. RFC 5321 wants a full domain name or an address in
// brackets, and strict servers refuse the machine's short name, which the library would send.
func ehloName(host string) string {
	if ip, err := netip.ParseAddr(host); err == nil {
		ip = ip.Unmap().WithZone("")
		if ip.Is6() {
			return "[IPv6:" + ip.String() + "]"
		}
		return "[" + ip.String() + "]"
	}
	if name, err := idna.Lookup.ToASCII(strings.TrimSuffix(host, ".")); err == nil && strings.Contains(name, ".") {
		return name
	}
	return "[127.0.0.1]"
}
