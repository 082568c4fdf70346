package setting

import (
	"maps"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/lang"
)

// Expander replaces ${NAME} with environment variables, and remembers their values so that they can be kept out of messages.
// Its errors never show a setting's value.
type Expander struct {
	Getenv  func(string) string
	Used    []string
	Literal []string // keys whose values are from the admin, which must not be able to read the environment
}

var variable = regexp.MustCompile(`\$\{([A-Za-z_][A-Za-z0-9_]*)\}`)

func (e *Expander) fill(key, text string, escape func(string) string) (string, error) {
	if slices.ContainsFunc(e.Literal, func(literal string) bool { return strings.HasPrefix(key+".", literal+".") }) {
		return text, nil
	}
	if strings.Contains(variable.ReplaceAllString(text, ""), "${") {
		return "", KeyError(key, lang.M("settings_value.bad_variable", "Key", key))
	}
	var err error
	filled := variable.ReplaceAllStringFunc(text, func(written string) string {
		name := written[2 : len(written)-1]
		value := strings.TrimSpace(e.Getenv(name))
		if value == "" && err == nil {
			err = KeyError(key, lang.M("settings_value.unset_variable", "Key", key, "Name", name))
		}
		e.Used = append(e.Used, value)
		return escape(value)
	})
	if err == nil && strings.ContainsFunc(filled, unicode.IsControl) {
		err = KeyError(key, lang.M("settings_value.control_character", "Key", key))
	}
	return filled, err
}

// Expand replaces each ${NAME} in text, and checks nothing.
func Expand(text string, getenv func(string) string) string {
	return variable.ReplaceAllStringFunc(text, func(written string) string { return getenv(written[2 : len(written)-1]) })
}

// Prepare fills in some settings from the environment, and checks them.
func (e *Expander) Prepare(root any, settings []Declaration) error {
	for _, d := range settings {
		if err := e.prepare(d, d.In(root).Addr().Interface()); err != nil {
			return err
		}
	}
	return Check(root, settings)
}

func (e *Expander) prepare(d Declaration, field any) error {
	if headers, isMap := field.(*map[string]string); isMap {
		return e.headers(d.Path, *headers)
	}
	text, isText := field.(*string)
	if !isText || d.Is("public") {
		return nil
	}
	var err error
	switch d.URL {
	case "":
		err = e.text(d.Path, text)
	case "base":
		err = e.baseURL(d.Path, text)
	case "page":
		err = e.template(d.Path, text, "")
	default:
		err = e.template(d.Path, text, d.URL)
	}
	if err == nil && d.Is("https") {
		return requireHTTPS(d.Path, *text)
	}
	return err
}

var headerName = regexp.MustCompile(`^[A-Za-z0-9_.-]+$`)

func (e *Expander) headers(key string, headers map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(headers)) {
		if !headerName.MatchString(name) {
			return KeyError(key, lang.M("settings_value.header_name"))
		}
		value := headers[name]
		if err := e.text(key+"."+name, &value); err != nil {
			return err
		}
		headers[name] = value
	}
	return nil
}

func verbatim(text string) string { return text }

func (e *Expander) text(key string, value *string) (err error) {
	*value, err = e.fill(key, strings.TrimSpace(*value), verbatim)
	return err
}

// address expands and checks a URL. Values in the query are escaped, because a + or & in an API key would
// change its meaning.
func (e *Expander) address(key string, value *string) error {
	path, query, hasQuery := strings.Cut(*value, "?")
	if err := e.text(key, &path); err != nil {
		return err
	}
	query, err := e.fill(key, query, url.QueryEscape)
	if err != nil {
		return err
	}
	*value = path
	if hasQuery {
		*value += "?" + query
	}
	u, err := url.Parse(*value)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || strings.ContainsAny(*value, " #") {
		return KeyError(key, lang.M("settings_value.not_url", "Key", key))
	}
	return nil
}

// template is address for an optional URL that must contain placeholder, such as {isbn}, unless that is "".
func (e *Expander) template(key string, value *string, placeholder string) error {
	if *value == "" {
		return nil
	}
	if err := e.address(key, value); err != nil {
		return err
	}
	if !strings.Contains(*value, placeholder) {
		return KeyError(key, lang.M("settings_value.no_placeholder", "Key", key, "Placeholder", placeholder))
	}
	return nil
}

// baseURL is address for a URL to which paths are appended. It refuses a query, and removes a final slash.
func (e *Expander) baseURL(key string, value *string) error {
	if err := e.address(key, value); err != nil {
		return err
	}
	if strings.Contains(*value, "?") {
		return KeyError(key, lang.M("settings_value.has_query", "Key", key))
	}
	*value = strings.TrimRight(*value, "/")
	return nil
}

// requireHTTPS refuses a plain http address, except on this machine, because the shop's keys are sent with each request.
func requireHTTPS(key, address string) error {
	if u, err := url.Parse(address); err == nil {
		ip, _ := netip.ParseAddr(u.Hostname()) // a host name gives the zero Addr, which is not loopback
		if u.Scheme == "https" || u.Hostname() == "localhost" || ip.IsLoopback() {
			return nil
		}
	}
	return KeyError(key, lang.M("settings_value.needs_https", "Key", key))
}
