package config

import (
	"encoding/base64"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/lang"
)

// expander replaces ${NAME} with environment variables, and remembers their values so that they can be kept out of messages.
// Its errors never show a setting's value.
type expander struct {
	getenv  func(string) string
	used    []string
	literal []string // keys whose values are from the admin, which must not be able to read the environment
}

var variable = regexp.MustCompile(`\$\{([A-Za-z_][A-Za-z0-9_]*)\}`)

func (e *expander) fill(key, text string, escape func(string) string) (string, error) {
	if slices.ContainsFunc(e.literal, func(literal string) bool { return strings.HasPrefix(key+".", literal+".") }) {
		return text, nil
	}
	if strings.Contains(variable.ReplaceAllString(text, ""), "${") {
		return "", keyError(key, lang.M("settings_value.bad_variable", "Key", key))
	}
	var err error
	filled := variable.ReplaceAllStringFunc(text, func(written string) string {
		name := written[2 : len(written)-1]
		value := strings.TrimSpace(e.getenv(name))
		if value == "" && err == nil {
			err = keyError(key, lang.M("settings_value.unset_variable", "Key", key, "Name", name))
		}
		e.used = append(e.used, value)
		return escape(value)
	})
	if err == nil && strings.ContainsFunc(filled, unicode.IsControl) {
		err = keyError(key, lang.M("settings_value.control_character", "Key", key))
	}
	return filled, err
}

// Expand replaces each ${NAME} in a value of supplier.yaml.
func (e Env) Expand(text string) string {
	return variable.ReplaceAllStringFunc(text, func(written string) string { return e.get(written[2 : len(written)-1]) })
}

func verbatim(text string) string { return text }

func (e *expander) text(key string, value *string) (err error) {
	*value, err = e.fill(key, strings.TrimSpace(*value), verbatim)
	return err
}

// address expands and checks a URL. Values in the query are escaped, because a + or & in an API key would
// change its meaning.
func (e *expander) address(key string, value *string) error {
	path, query, hasQuery := strings.Cut(*value, "?")
	if err := e.text(key, &path); err != nil {
		return err
	}
	query, err := e.fill(key, query, url.QueryEscape)
	if err != nil {
		return err
	}
	if *value = path; hasQuery {
		*value += "?" + query
	}
	u, err := url.Parse(*value)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || strings.ContainsAny(*value, " #") {
		return keyError(key, lang.M("settings_value.not_url", "Key", key))
	}
	return nil
}

// template is address for an optional URL that must contain placeholder, such as {isbn}, unless that is "".
func (e *expander) template(key string, value *string, placeholder string) error {
	if *value == "" {
		return nil
	}
	if err := e.address(key, value); err != nil {
		return err
	}
	if !strings.Contains(*value, placeholder) {
		return keyError(key, lang.M("settings_value.no_placeholder", "Key", key, "Placeholder", placeholder))
	}
	return nil
}

// baseURL is address for a URL to which paths are appended. It refuses a query, and removes a final slash.
func (e *expander) baseURL(key string, value *string) error {
	if err := e.address(key, value); err != nil {
		return err
	}
	if strings.Contains(*value, "?") {
		return keyError(key, lang.M("settings_value.has_query", "Key", key))
	}
	*value = strings.TrimRight(*value, "/")
	return nil
}

// Secrets lists every value in the settings that must stay out of logs, errors and pages.
func (s Supplier) Secrets() []string {
	secrets := append([]string{
		s.WooCommerce.Key, s.WooCommerce.Secret, s.Shopify.Token, s.Shopify.ClientID, s.Shopify.ClientSecret, s.Square.Token, s.GoogleBooks.Key,
	}, s.env.used...)
	if s.WooCommerce.Key != "" {
		secrets = append(secrets, basicAuth(s.WooCommerce.Key, s.WooCommerce.Secret))
	}
	for name, value := range s.JSON.Headers {
		if !publicHeader.MatchString(name) {
			_, credential, _ := strings.Cut(value, " ") // what follows "Bearer" may be echoed alone
			secrets = append(secrets, value, credential)
		}
	}
	for _, address := range s.addresses() {
		secrets = append(secrets, secretsInAddress(address)...)
	}
	return slices.DeleteFunc(secrets, func(secret string) bool { return secret == "" })
}

func (s Supplier) addresses() []string {
	return []string{
		s.JSON.URL, s.JSON.BatchURL, s.JSON.SearchURL, s.JSON.ListURL, s.JSON.ChangesURL,
		s.WooCommerce.URL, s.Shopify.URL, s.Square.URL, s.OpenLibrary.URL, s.GoogleBooks.URL, s.BnF.URL, s.DNB.URL,
	}
}

var publicHeader = regexp.MustCompile(`(?i)^(accept.*|content-type|user-agent)$`)

func basicAuth(user, password string) string {
	return base64.StdEncoding.EncodeToString([]byte(user + ":" + password))
}
