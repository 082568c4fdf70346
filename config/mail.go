package config

import (
	"cmp"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/idna"

	"shelftalker/internal/contact"
	"shelftalker/lang"
)

// mailServer is MAIL_URL in parts, as the admin's form has it.
type mailServer struct {
	Host     string `yaml:"host"` // empty: no mail
	Port     int    `yaml:"port"`
	Security string `yaml:"security"`
	User     string `yaml:"user"`
	Password string `yaml:"password"`
	From     string `yaml:"from"` // empty: the shop's own address
}

// The values of mail.security.
const (
	MailStartTLS = "starttls"
	MailTLS      = "tls"
)

// parseMailURL gives the defaults for an address that cannot be read, which the mailer reports.
func parseMailURL(mailURL string) mailServer {
	m := mailServer{Port: 587, Security: MailStartTLS}
	address, err := url.Parse(mailURL)
	if err != nil {
		return m
	}
	if address.Scheme == "smtps" {
		m.Port, m.Security = 465, MailTLS
	}
	port, _ := strconv.Atoi(address.Port()) // 0 if there is none
	m.Host, m.Port, m.User = address.Hostname(), cmp.Or(port, m.Port), address.User.Username()
	m.Password, _ = address.User.Password()
	m.From = strings.ReplaceAll(address.Query().Get("from"), " ", "+")
	return m
}

// hostName allows underscores, which the names of containers have.
var hostName = regexp.MustCompile(`^[a-z0-9_.-]+$`)

func (m *mailServer) validate() error {
	if _, err := netip.ParseAddr(m.Host); err != nil && m.Host != "" {
		if m.Host, err = idna.ToASCII(strings.ToLower(m.Host)); err != nil || !hostName.MatchString(m.Host) {
			return keyError("host", lang.M("settings_value.mail_host"))
		}
	}
	if m.From != "" && contact.Email(m.From) == "" {
		return keyError("from", lang.M("settings_value.email", "Value", escaped(m.From)))
	}
	m.From = contact.Email(m.From)
	if m.Port < 1 || m.Port > 65535 {
		return rangeError("port", "1", "65535")
	}
	return oneOf("security", m.Security, MailStartTLS, MailTLS)
}

func (m mailServer) hostAndPort() string {
	return net.JoinHostPort(strings.ToLower(m.Host), strconv.Itoa(m.Port))
}

func (m mailServer) url() string {
	if m.Host == "" {
		return ""
	}
	address := url.URL{Scheme: "smtp", Host: m.hostAndPort()}
	if m.Security == MailTLS {
		address.Scheme = "smtps"
	}
	if m.User != "" {
		address.User = url.UserPassword(m.User, m.Password)
	}
	if m.From != "" {
		address.RawQuery = url.Values{"from": {m.From}}.Encode()
	}
	return address.String()
}
