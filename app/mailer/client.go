package mailer

import (
	"errors"
	"net/netip"
	"net/url"
	"strconv"
	"time"

	"github.com/wneessen/go-mail"

	"shelftalker/config"
)

const sendLimit = 20 * time.Second

// Check says why mail cannot be sent with these settings.
func Check(mailURL string, site config.Site) error {
	_, err := newClient(mailURL, site)
	return err
}

func newClient(mailURL string, site config.Site) (*mail.Client, error) {
	if site.Email == "" {
		return nil, errors.New("MAIL_URL is set, so site.yaml needs an email: mail comes from it, and new reservations go to it")
	}
	address, err := url.Parse(mailURL)
	if err != nil || (address.Scheme != "smtp" && address.Scheme != "smtps") || address.Hostname() == "" {
		// The parser's own error would repeat the password.
		return nil, errors.New("MAIL_URL must look like smtp://user:password@host:587 or smtps://user:password@host:465")
	}
	options := []mail.Option{mail.WithTimeout(sendLimit / 2)}
	port, auth := 587, mail.SMTPAuthAutoDiscover
	switch ip, _ := netip.ParseAddr(address.Hostname()); {
	case address.Scheme == "smtps":
		port, options = 465, append(options, mail.WithSSL())
	case ip.IsLoopback() || address.Hostname() == "localhost":
		// A relay on this machine needs no TLS, and seldom has a valid certificate. Any other must offer STARTTLS.
		auth, options = mail.SMTPAuthPlainNoEnc, append(options, mail.WithTLSPolicy(mail.NoTLS))
	}
	if given, err := strconv.Atoi(address.Port()); err == nil {
		port = given
	}
	if user := address.User.Username(); user != "" {
		password, _ := address.User.Password()
		options = append(options, mail.WithSMTPAuth(auth), mail.WithUsername(user), mail.WithPassword(password))
	}
	return mail.NewClient(address.Hostname(), append(options, mail.WithPort(port))...)
}
