package config

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strings"

	"golang.org/x/net/idna"
)

// HTTPS is the settings of AUTO_HTTPS. env.example explains each.
type HTTPS struct {
	Auto      bool
	Host      string // APP_URL's, in ASCII
	HTTPAddr  string
	Email     string
	Directory string
}

const letsEncrypt = "https://acme-v02.api.letsencrypt.org/directory"

// readHTTPS sets e.HTTPS and, if that is on, the default of APP_ADDR. With an error, name is the variable at fault.
func (e *Env) readHTTPS() (name string, err error) {
	h := &e.HTTPS
	h.Auto, err = onOrOff("AUTO_HTTPS", cmp.Or(e.Get("AUTO_HTTPS"), "off"))
	if !h.Auto {
		return "AUTO_HTTPS", err
	}
	public, err := url.Parse(e.URL)
	if err != nil || public.Scheme != "https" {
		return "AUTO_HTTPS", errors.New("AUTO_HTTPS is on, so APP_URL must be set, like https://books.example")
	}
	h.Host, err = idna.Lookup.ToASCII(strings.TrimSuffix(public.Hostname(), "."))
	if _, notIP := netip.ParseAddr(public.Hostname()); err != nil || notIP == nil || !strings.Contains(h.Host, ".") {
		return "APP_URL", fmt.Errorf("AUTO_HTTPS is on, but a certificate cannot be had for %q; APP_URL needs a domain name, like https://books.example", public.Hostname())
	}
	e.Addr = cmp.Or(e.Get("APP_ADDR"), ":"+cmp.Or(public.Port(), "443"))
	h.HTTPAddr = cmp.Or(e.Get("AUTO_HTTPS_HTTP_ADDR"), ":80")
	if !isListenAddr(h.HTTPAddr) {
		return "AUTO_HTTPS_HTTP_ADDR", fmt.Errorf("AUTO_HTTPS_HTTP_ADDR is %q; write it like :80", h.HTTPAddr)
	}
	h.Email = e.Get("AUTO_HTTPS_EMAIL")
	if h.Email != "" && !IsEmail(h.Email) {
		return "AUTO_HTTPS_EMAIL", fmt.Errorf("AUTO_HTTPS_EMAIL is %q, which is not an e-mail address", h.Email)
	}
	h.Directory = cmp.Or(e.Get("AUTO_HTTPS_DIRECTORY"), letsEncrypt)
	if directory, err := url.Parse(h.Directory); err != nil || directory.Scheme != "https" || directory.Host == "" {
		return "AUTO_HTTPS_DIRECTORY", fmt.Errorf("AUTO_HTTPS_DIRECTORY is %q; write it like %s", h.Directory, letsEncrypt)
	}
	return "", nil
}

// Describe says what the settings do.
func (h HTTPS) Describe() string {
	if !h.Auto {
		return "The shop speaks plain HTTP: HTTPS needs a proxy, or AUTO_HTTPS."
	}
	return fmt.Sprintf("A certificate for %s comes from %s, and is renewed in time. Plain HTTP on %s is redirected.", h.Host, h.Directory, h.HTTPAddr)
}
