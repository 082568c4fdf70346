package config

import (
	"errors"
	"maps"
	"net/url"
	"slices"
	"strings"

	"shelftalker/internal/setting"
)

// Overrides are settings that replace those of the files and of MAIL_URL, as text. A key is "site.", "supplier.",
// "checkout." or "mail.", and then a path such as reservations.hold_for.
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
	case "checkout":
		root = new(s.checkoutOrDefault())
	case "mail":
		root = new(setting.ParseMailURL(s.Env.MailURL))
	}
	if declared, ok := setting.Find(root, path); ok {
		return declared.Text(root)
	}
	return ""
}

// setField sets the setting at path in the struct that root points to.
func setField(root any, path, text string) error {
	declared, ok := setting.Find(root, path)
	if !ok { // a later release has saved it
		return nil
	}
	return declared.Set(root, text)
}

func (s Settings) unexpandedSupplier() Supplier {
	if s.unexpanded == nil {
		return s.Supplier
	}
	return *s.unexpanded
}

// Override returns s with overrides, and what is wrong with those by key. A bad value of the site or the checkout is left out. If the
// supplier or the mail server has an error, none of its overrides is used.
func (s Settings) Override(overrides Overrides) (Settings, map[string]error) {
	errs := map[string]error{}
	report := func(part, path string, err error) bool {
		if mistake, ok := errors.AsType[*setting.Error](err); ok {
			path, err = mistake.Key, mistake.Cause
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
	s.overrideCheckout(overrides.under("checkout"), errs)
	setAll := func(part string, root any, validate func() error) bool {
		ok := true
		for path, text := range overrides.under(part) {
			ok = report(part, path, setField(root, path, text)) && ok
		}
		return ok && report(part, "", validate())
	}

	if paths := slices.Sorted(maps.Keys(overrides.under("supplier"))); len(paths) > 0 {
		supplier := s.unexpandedSupplier()
		supplier.JSON.Headers = maps.Clone(supplier.JSON.Headers) // validate expands them in place
		supplier.env = setting.Expander{Getenv: s.Env.get, Literal: paths}
		if setAll("supplier", &supplier, supplier.validate) {
			supplier.env.Getenv = nil
			supplier.FileHosts = s.FileHosts()
			for _, path := range paths {
				if declared, _ := setting.Find(&supplier, path); declared.Kind == setting.Address {
					supplier.PublicOnly = append(supplier.PublicOnly, declared.Section())
				}
			}
			s.Supplier = supplier
		}
	}

	named := setting.ParseMailURL(s.Env.MailURL)
	server := named
	if len(overrides.under("mail")) > 0 && setAll("mail", &server, server.Validate) {
		s.Env.MailURL = server.URL()
		s.Env.MailPublicOnly = server.HostAndPort() != named.HostAndPort()
	}
	return s, errs
}

// FileHosts lists the host:port pairs of the addresses in supplier.yaml. s must have no overrides.
func (s Settings) FileHosts() (hosts []string) {
	for _, address := range setting.Addresses(&s.Supplier, setting.Of(&s.Supplier)) {
		if u, err := url.Parse(address); err == nil && u.Host != "" {
			hosts = append(hosts, HostAndPort(u))
		}
	}
	return hosts
}
