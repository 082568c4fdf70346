package config

import (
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
		secrets = append(secrets, u.User.Username(), password, basicAuth(u.User.Username(), password))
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

// Hidden stands for a secret in the result of HideSecrets.
const Hidden = ellipsis

// HideSecrets returns an address without its user, its password and the parts that may be keys. It takes one that has
// ${NAME} in it, and so cannot be parsed.
func HideSecrets(address string) string {
	return addressPart.ReplaceAllStringFunc(userInfo.ReplaceAllString(address, "${1}"+Hidden+"@"), func(part string) string {
		name, value, named := strings.Cut(part[1:], "=")
		switch named = named && part[0] != '/'; {
		case named && isSecretParameter(name, value):
			return part[:1] + name + "=" + Hidden
		case !named && looksLikeKey(part[1:]):
			return part[:1] + Hidden
		}
		return part
	})
}
