package config

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"shelftalker/internal/setting"
)

// Env is the settings that differ from machine to machine, or are secret. env.example explains each.
type Env struct {
	Addr           string
	URL            string // without a final slash
	DatabaseURL    string
	StorageDir     string
	ConfigDir      string
	WebhookSecret  string
	MetricsToken   string
	MailURL        string
	TrustedProxies []netip.Prefix
	StockToken     string
	StockFile      string
	Backups        Backups
	HTTPS          HTTPS
	AppKey         string
	// MailPublicOnly means that MailURL's server was typed in the admin, and so may not be on a private network.
	MailPublicOnly bool

	// Get reads any other name, such as a secret that supplier.yaml refers to.
	Get func(string) string

	warnings []string
}

// get is Get, also for an Env that has none.
func (e Env) get(name string) string {
	if e.Get == nil {
		return ""
	}
	return e.Get(name)
}

const minAppKey = 20

// LoadEnv reads each variable through lookup or, if it is not set there, from the .env file at the path dotenv.
func LoadEnv(dotenv string, lookup func(string) (string, bool)) (Env, error) {
	file, err := readDotenv(dotenv)
	if err != nil {
		return Env{}, err
	}
	if err := file.checkLostValues(dotenv, lookup); err != nil {
		return Env{}, err
	}
	get := func(name string) string {
		if value, set := lookup(name); set {
			return strings.TrimSpace(value)
		}
		return file.values[name]
	}
	// METRICS_TOKEN=off must not turn metrics on, with "off" for a token.
	optional := func(name string) string {
		if value := get(name); !setting.MeansOff(value) && !strings.EqualFold(value, "null") {
			return value
		}
		return ""
	}
	env := Env{
		Addr: cmp.Or(get("APP_ADDR"), "127.0.0.1:8080"), URL: strings.TrimRight(get("APP_URL"), "/"),
		DatabaseURL: get("DATABASE_URL"), StorageDir: cmp.Or(get("STORAGE_DIR"), "storage"), ConfigDir: cmp.Or(get("CONFIG_DIR"), "config"),
		WebhookSecret: optional("WEBHOOK_SECRET"), MetricsToken: optional("METRICS_TOKEN"), MailURL: get("MAIL_URL"), Get: get,
		StockToken: optional("STOCK_TOKEN"), StockFile: optional("STOCK_FILE"), AppKey: optional("APP_KEY"),
		warnings: file.warnings,
	}
	if env.AppKey != "" && len(env.AppKey) < minAppKey {
		env.warnings = append(env.warnings, fmt.Sprintf("APP_KEY has under %d characters, so the secrets in a backup could be found by guessing it", minAppKey))
	}
	name, err := env.validate(optional("TRUSTED_PROXIES"))
	if err == nil {
		name, err = env.Backups.read(get, env.StorageDir)
	}
	if err == nil {
		name, err = env.readHTTPS()
	}
	if _, set := lookup(name); err != nil && !set {
		err = fmt.Errorf("%s:%d: %w", dotenv, file.lines[name], err)
	}
	return env, err
}

// validate checks e, normalises its URL and sets TrustedProxies. With an error, name is the variable at fault.
func (e *Env) validate(proxies string) (name string, err error) {
	if !isListenAddr(e.Addr) {
		return "APP_ADDR", fmt.Errorf("APP_ADDR is %q; write it like 127.0.0.1:8080", e.Addr)
	}
	if e.URL != "" {
		public, err := url.Parse(e.URL)
		if err != nil || public.Host == "" || public.Scheme != "http" && public.Scheme != "https" || e.URL[len(public.Scheme):] != "://"+public.Host {
			return "APP_URL", fmt.Errorf("APP_URL is %q; write it like https://books.example, with no path", e.URL)
		}
		e.URL = public.Scheme + "://" + public.Host // with the scheme in lower case
	}
	e.TrustedProxies, err = parseProxies(proxies)
	return "TRUSTED_PROXIES", err
}

func isListenAddr(addr string) bool {
	_, port, _ := net.SplitHostPort(addr)
	_, err := strconv.ParseUint(port, 10, 16)
	return err == nil
}

// PublicURL is APP_URL or, without it, the address listened on.
func (e Env) PublicURL() string {
	host, port, _ := net.SplitHostPort(e.Addr)
	if ip, err := netip.ParseAddr(host); host == "" || err == nil && ip.IsUnspecified() {
		host = "localhost"
	}
	return cmp.Or(e.URL, "http://"+net.JoinHostPort(host, port))
}

func parseProxies(list string) ([]netip.Prefix, error) {
	var proxies []netip.Prefix
	for _, item := range strings.FieldsFunc(list, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;[]"'`, r) }) {
		prefix, err := netip.ParsePrefix(item)
		if ip, ipErr := netip.ParseAddr(item); ipErr == nil {
			prefix, err = ip.Prefix(ip.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("TRUSTED_PROXIES has %q; list addresses or ranges, like 127.0.0.1,10.0.0.0/8", item)
		}
		proxies = append(proxies, prefix)
	}
	return proxies, nil
}
