package setting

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

// MailServer is MAIL_URL in parts, as the admin's form has it.
type MailServer struct {
	Host     string `yaml:"host" form:"server" limit:"254"` // empty: no mail
	Port     int    `yaml:"port" default:"587" range:"1..65535" form:"server,half"`
	Security string `yaml:"security" default:"starttls" choices:"starttls,tls" form:"server,half"`
	User     string `yaml:"user" form:"server,half" limit:"254"`
	Password string `yaml:"password" kind:"secret" form:"server,half"`
	From     string `yaml:"from" form:"sender" limit:"254"` // empty: the shop's own address
}

// The values of mail.security.
const (
	MailStartTLS = "starttls"
	MailTLS      = "tls"
)

// ParseMailURL gives the defaults for an address that cannot be read, which the mailer reports.
func ParseMailURL(mailURL string) MailServer {
	var m MailServer
	SetDefaults(&m)
	address, err := url.Parse(mailURL)
	if err != nil {
		return m
	}
	if address.Scheme == "smtps" {
		m.Port, m.Security = 465, MailTLS
	}
	port, _ := strconv.Atoi(address.Port()) // 0 if there is none
	m.Host = address.Hostname()
	m.Port = cmp.Or(port, m.Port)
	m.User = address.User.Username()
	m.Password, _ = address.User.Password()
	m.From = strings.ReplaceAll(address.Query().Get("from"), " ", "+") // a plus in it is a plus, since no address has a space
	return m
}

// hostName allows underscores, which the names of containers have.
var hostName = regexp.MustCompile(`^[a-z0-9_.-]+$`)

// Validate also tidies the host and the sender.
func (m *MailServer) Validate() error {
	if _, err := netip.ParseAddr(m.Host); err != nil && m.Host != "" {
		m.Host, err = idna.ToASCII(strings.ToLower(m.Host))
		if err != nil || !hostName.MatchString(m.Host) {
			return KeyError("host", lang.M("settings_value.mail_host"))
		}
	}
	if m.From != "" && contact.Email(m.From) == "" {
		return KeyError("from", lang.M("settings_value.email", "Value", Escaped(m.From)))
	}
	m.From = contact.Email(m.From)
	return Check(m, Of(m))
}

// HostAndPort is the server as a dialer takes it.
func (m MailServer) HostAndPort() string {
	return net.JoinHostPort(strings.ToLower(m.Host), strconv.Itoa(m.Port))
}

// URL is the reverse of ParseMailURL.
func (m MailServer) URL() string {
	if m.Host == "" {
		return ""
	}
	address := url.URL{Scheme: "smtp", Host: m.HostAndPort()}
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
