package setting

import (
	"cmp"
	"encoding/base64"
	"net"
	"net/url"
	"regexp"
	"strings"
)

// This file guesses which parts of a source's address are keys.

var (
	secretParameter = regexp.MustCompile(`(?i)key|token|secret|pass|pw|auth|sig|code`)
	keyCharacters   = regexp.MustCompile(`^[\w%+=.~-]{16,}$`)
	userInfo        = regexp.MustCompile(`^(\w+://)[^/?]*@`)
	// addressPart is a segment of a path, with its slash, or a parameter.
	addressPart = regexp.MustCompile(`[?&][^&]*|//?[^/?]*`)
)

// isSecretParameter is false for a placeholder and, under a harmless name, for a short value or a list, as in format=json.
func isSecretParameter(name, value string) bool {
	return value != "" && !strings.Contains(value, "{") && (len(value) >= 8 && !strings.Contains(value, ",") || secretParameter.MatchString(name))
}

// looksLikeKey is for a part that has no name: it is long, and has a digit.
func looksLikeKey(part string) bool {
	return keyCharacters.MatchString(part) && strings.ContainsAny(part, "0123456789")
}

func secretsInAddress(address string) []string {
	u, err := url.Parse(address)
	if err != nil {
		return nil
	}
	var secrets []string
	if u.User != nil {
		password, _ := u.User.Password()
		secrets = append(secrets, u.User.Username(), password, BasicAuth(u.User.Username(), password))
	}
	for segment := range strings.SplitSeq(u.Path, "/") {
		if looksLikeKey(segment) {
			secrets = append(secrets, segment)
		}
	}
	for name, values := range u.Query() {
		if value := values[0]; isSecretParameter(name, value) {
			secrets = append(secrets, value)
		} else if value == "" && looksLikeKey(name) {
			secrets = append(secrets, name)
		}
	}
	return secrets
}

// HideSecrets returns an address without its user, its password and the parts that may be keys. It takes one that has
// ${NAME} in it, and so cannot be parsed.
func HideSecrets(address string) string {
	return addressPart.ReplaceAllStringFunc(userInfo.ReplaceAllString(address, "${1}"+Ellipsis+"@"), func(part string) string {
		name, value, named := strings.Cut(part[1:], "=")
		named = named && part[0] != '/'
		switch {
		case named && isSecretParameter(name, value):
			return part[:1] + name + "=" + Ellipsis
		case !named && looksLikeKey(part[1:]):
			return part[:1] + Ellipsis
		}
		return part
	})
}

// HostAndPort returns a web address's host in lower case, with its port even if that is the default.
func HostAndPort(u *url.URL) string {
	port := "443"
	if u.Scheme == "http" {
		port = "80"
	}
	return net.JoinHostPort(strings.ToLower(u.Hostname()), cmp.Or(u.Port(), port))
}

var publicHeader = regexp.MustCompile(`(?i)^(accept.*|content-type|user-agent)$`)

// BasicAuth returns the credentials as the header Authorization has them.
func BasicAuth(user, password string) string {
	return base64.StdEncoding.EncodeToString([]byte(user + ":" + password))
}

// Secrets lists what must stay out of logs, errors and pages, of all the settings in the struct that root points to.
func Secrets(root any) (secrets []string) {
	for _, d := range Of(root) {
		switch value := d.In(root).Interface().(type) {
		case string:
			if d.Kind == Secret {
				secrets = append(secrets, value)
			}
			if d.Kind == Address {
				secrets = append(secrets, secretsInAddress(value)...)
			}
		case map[string]string:
			secrets = append(secrets, secretsInHeaders(value)...)
		}
	}
	return secrets
}

func secretsInHeaders(headers map[string]string) (secrets []string) {
	for name, value := range headers {
		if !publicHeader.MatchString(name) {
			_, credential, _ := strings.Cut(value, " ") // what follows "Bearer" may be echoed alone
			secrets = append(secrets, value, credential)
		}
	}
	return secrets
}

// Addresses lists the values of those of some settings that are addresses.
func Addresses(root any, settings []Declaration) (addresses []string) {
	for _, d := range settings {
		if d.Kind == Address {
			addresses = append(addresses, d.In(root).String())
		}
	}
	return addresses
}
