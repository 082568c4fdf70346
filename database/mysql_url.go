package database

import (
	"cmp"
	_ "embed" // for sessionVariables
	"errors"
	"fmt"
	"net"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	driver "github.com/go-sql-driver/mysql"
)

// errMalformedURL quotes nothing, because any part of a malformed address may be the password.
var errMalformedURL = errors.New("must look like mysql://user:password@host:3306/name, with any @ / # ? or % in the password percent-encoded")

var (
	// mysqlScheme also admits the mysql2:// and mysql+pymysql:// that name another language's driver.
	mysqlScheme   = regexp.MustCompile(`^(mysql2?|mariadb)(\+\w+)?$`)
	parameterName = regexp.MustCompile(`^@{0,2}[\w.-]{1,100}$`)
)

// driverParameters are those that github.com/go-sql-driver/mysql reads itself, apart from tls.
var driverParameters = strings.Fields(`allowAllFiles allowCleartextPasswords allowFallbackToPlaintext allowNativePasswords
	allowOldPasswords charset checkConnLiveness clientFoundRows collation columnsWithAlias compress connectionAttributes
	interpolateParams loc maxAllowedPacket multiStatements parseTime readTimeout rejectReadOnly serverPubKey timeout
	timeTruncate tinyInt1IsBool writeTimeout`)

// ignoredParameters are other clients' settings for things that are fixed here: reconnecting, the pool, UTF-8 and UTC.
var ignoredParameters = strings.Fields(`reconnect autoReconnect pool connection_limit pool_timeout encoding characterEncoding
	useUnicode timezone serverTimezone connectionTimeZone useLegacyDatetimeCode zeroDateTimeBehavior serverVersion allowPublicKeyRetrieval`)

// sessionVariables lists what a session can SET on MariaDB or MySQL, as patterns for path.Match.
//
//go:embed session_variables.txt
var sessionVariables string

// mysqlSettings reads DATABASE_URL, and any certificate files that it names. It does not connect.
func mysqlSettings(databaseURL string) (*driver.Config, error) {
	address, err := url.Parse(databaseURL)
	if err != nil || !mysqlScheme.MatchString(address.Scheme) || len(address.Path) < 2 {
		return nil, fmt.Errorf("DATABASE_URL %w", errMalformedURL)
	}
	settings, err := readParameters(address)
	if err != nil {
		return nil, fmt.Errorf("DATABASE_URL %w", err)
	}
	settings.User = address.User.Username()
	settings.Passwd, _ = address.User.Password()
	settings.Net = "tcp"
	settings.Addr = net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), "3306"))
	settings.DBName = strings.TrimPrefix(address.Path, "/")
	settings.ParseTime, settings.Loc = true, time.UTC
	settings.InterpolateParams = true // one round trip for a query instead of three
	settings.Timeout = cmp.Or(settings.Timeout, 3*time.Second)
	settings.ReadTimeout = cmp.Or(settings.ReadTimeout, 2*time.Minute)
	settings.WriteTimeout = cmp.Or(settings.WriteTimeout, 2*time.Minute)
	settings.Logger = &driver.NopLogger{} // its errors are returned too, and logged there
	return settings, settings.Apply(driver.Charset("utf8mb4", "utf8mb4_bin"))
}

// readParameters turns the URL's query into the driver's settings. Its errors may name a parameter but never show a value,
// which could be a secret. The caller puts "DATABASE_URL " in front of them.
func readParameters(address *url.URL) (*driver.Config, error) {
	tlsParameters := tlsOptions{}
	var passed []string
	for pair := range strings.SplitSeq(address.RawQuery, "&") {
		if pair == "" {
			continue
		}
		name, value, hasValue := strings.Cut(pair, "=")
		if !parameterName.MatchString(name) {
			return nil, errMalformedURL
		}
		if tlsParameters.add(name, value) {
			continue
		}
		known := canonicalName(driverParameters, name)
		if known == "" && !isSessionVariable(name) {
			if canonicalName(ignoredParameters, name) != "" {
				continue
			}
			return nil, fmt.Errorf("has the unknown parameter %q; remove it or, if it is a variable of the server, write @@%s", name, strings.TrimLeft(name, "@"))
		}
		if !hasValue {
			continue // as the driver does
		}
		pair = cmp.Or(known, name) + "=" + strings.ReplaceAll(value, "/", "%2F") // the driver would split at a slash
		if _, err := driver.ParseDSN("/?" + pair); err != nil {
			return nil, fmt.Errorf("has a value of %s that cannot be used; a switch is true or false, and a time is like 5s", name)
		}
		passed = append(passed, pair)
	}
	settings, err := driver.ParseDSN("/?" + strings.Join(passed, "&"))
	if err != nil {
		return nil, fmt.Errorf("has parameters that do not go together: %w", err)
	}
	return settings, tlsParameters.apply(settings, address.Hostname())
}

var separators = strings.NewReplacer("-", "", "_", "")

// fold normalises a name, so that ssl-mode, ssl_mode and sslMode compare equal.
func fold(word string) string { return strings.ToLower(separators.Replace(word)) }

// canonicalName returns the entry of list that equals name once both are folded, or "".
func canonicalName(list []string, name string) string {
	if i := slices.IndexFunc(list, func(listed string) bool { return fold(listed) == fold(name) }); i >= 0 {
		return list[i]
	}
	return ""
}

// isSessionVariable reports whether name is in sessionVariables or starts with @, which lets users set a
// variable that the list lacks.
func isSessionVariable(name string) bool {
	return name[0] == '@' || slices.ContainsFunc(strings.Fields(sessionVariables), func(pattern string) bool {
		matched, _ := path.Match(pattern, strings.ToLower(name)) // the patterns are well formed
		return matched
	})
}
