package config

import (
	"cmp"
	"errors"
	"maps"
	"net"
	"net/url"
	"slices"
	"strings"
)

// Overrides are settings that replace those of the files and of MAIL_URL, as text. A key is "site.", "supplier." or
// "mail.", and then a path such as reservations.hold_for.
type Overrides map[string]string

// under returns the overrides of one part, by their paths.
func (o Overrides) under(part string) Overrides {
	found := Overrides{}
	for key, text := range o {
		if path, ok := strings.CutPrefix(key, part+"."); ok {
			found[path] = text
		}
	}
	return found
}

// Value returns a setting as Overrides would hold it. Any ${NAME} in it is left as it is written.
func (s Settings) Value(key string) string {
	part, path, _ := strings.Cut(key, ".")
	var root any = &s.Site
	switch part {
	case "supplier":
		root = new(s.unexpandedSupplier())
	case "mail":
		root = new(parseMailURL(s.Env.MailURL))
	}
	if field, ok := find(root, path); ok {
		return textOfField(field)
	}
	return ""
}

func (s Settings) unexpandedSupplier() Supplier {
	if s.unexpanded == nil {
		return s.Supplier
	}
	return *s.unexpanded
}

// Override returns s with overrides, and what is wrong with those by key. A bad value of the site is left out. If the
// supplier or the mail server has an error, none of its overrides is used.
func (s Settings) Override(overrides Overrides) (Settings, map[string]error) {
	errs := map[string]error{}
	report := func(part, path string, err error) bool {
		if mistake, ok := errors.AsType[*settingError](err); ok {
			path, err = mistake.key, mistake.cause
		}
		if err != nil {
			errs[part+"."+path] = err
		}
		return err == nil
	}
	for path, text := range overrides.under("site") {
		site := s.Site
		if report("site", path, setField(&site, path, text)) && report("site", path, site.validate()) {
			s.Site = site
		}
	}
	setAll := func(part string, root validator) bool {
		ok := true
		for path, text := range overrides.under(part) {
			ok = report(part, path, setField(root, path, text)) && ok
		}
		return ok && report(part, "", root.validate())
	}

	if paths := slices.Sorted(maps.Keys(overrides.under("supplier"))); len(paths) > 0 {
		supplier := s.unexpandedSupplier()
		supplier.JSON.Headers = maps.Clone(supplier.JSON.Headers) // validate expands them in place
		supplier.env = expander{getenv: s.Env.get, literal: paths}
		if setAll("supplier", &supplier) {
			supplier.env.getenv, supplier.FileHosts = nil, s.FileHosts()
			for _, path := range paths {
				if source, key, _ := strings.Cut(path, "."); strings.HasSuffix(key, "url") && !strings.Contains(key, ".") {
					supplier.PublicOnly = append(supplier.PublicOnly, source)
				}
			}
			s.Supplier = supplier
		}
	}

	named := parseMailURL(s.Env.MailURL)
	if server := named; len(overrides.under("mail")) > 0 && setAll("mail", &server) {
		s.Env.MailURL, s.Env.MailPublicOnly = server.url(), server.hostAndPort() != named.hostAndPort()
	}
	return s, errs
}

// FileHosts lists the host:port pairs of the addresses in supplier.yaml. s must have no overrides.
func (s Settings) FileHosts() (hosts []string) {
	for _, address := range s.Supplier.addresses() {
		if u, err := url.Parse(address); err == nil && u.Host != "" {
			hosts = append(hosts, HostAndPort(u))
		}
	}
	return hosts
}

// HostAndPort returns a web address's host in lower case, with its port even if that is the default.
func HostAndPort(u *url.URL) string {
	port := "443"
	if u.Scheme == "http" {
		port = "80"
	}
	return net.JoinHostPort(strings.ToLower(u.Hostname()), cmp.Or(u.Port(), port))
}
