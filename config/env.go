package config

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"

	"github.com/joho/godotenv"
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

	// Get reads any other name, such as a secret that supplier.yaml refers to.
	Get func(string) string
}

// LoadEnv reads the environment through lookup, and the file at dotenv for names that it lacks.
func LoadEnv(dotenv string, lookup func(string) (string, bool)) (Env, error) {
	file, err := readDotenv(dotenv)
	if err != nil {
		return Env{}, err
	}
	get := func(name string) string {
		if value, set := lookup(name); set {
			return strings.TrimSpace(value)
		}
		return file[name]
	}
	env := Env{
		Addr: cmp.Or(get("APP_ADDR"), "127.0.0.1:8080"), URL: strings.TrimRight(get("APP_URL"), "/"),
		DatabaseURL: get("DATABASE_URL"), StorageDir: cmp.Or(get("STORAGE_DIR"), "storage"), ConfigDir: cmp.Or(get("CONFIG_DIR"), "config"),
		WebhookSecret: get("WEBHOOK_SECRET"), MetricsToken: get("METRICS_TOKEN"), MailURL: get("MAIL_URL"), Get: get,
	}
	_, port, _ := net.SplitHostPort(env.Addr)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return env, fmt.Errorf("APP_ADDR is %q; write it like 127.0.0.1:8080", env.Addr)
	}
	if public, err := url.Parse(env.URL); env.URL != "" &&
		(err != nil || public.Host == "" || env.URL != "http://"+public.Host && env.URL != "https://"+public.Host) {
		return env, fmt.Errorf("APP_URL is %q; write it like https://books.example, with no path", env.URL)
	}
	env.TrustedProxies, err = parseProxies(get("TRUSTED_PROXIES"))
	return env, err
}

// PublicURL is APP_URL or, without it, the address listened on.
func (e Env) PublicURL() string {
	host, port, _ := net.SplitHostPort(e.Addr)
	if ip, err := netip.ParseAddr(host); host == "" || err == nil && ip.IsUnspecified() {
		host = "localhost"
	}
	return cmp.Or(e.URL, "http://"+net.JoinHostPort(host, port))
}

// readDotenv reads line by line to place a fault, because the library's errors quote the file, secrets and all.
func readDotenv(path string) (map[string]string, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	values, err := godotenv.UnmarshalBytes(append(text, '\n'))
	if err == nil {
		return values, nil
	}
	lines := strings.Split(string(text), "\n")
	at := 0
	for ; at < len(lines)-1; at++ {
		if _, err := godotenv.Unmarshal(lines[at] + "\n"); err != nil {
			break
		}
	}
	return nil, fmt.Errorf("%s:%d: expected NAME=value, with any quotes closed", path, at+1)
}

func parseProxies(list string) ([]netip.Prefix, error) {
	var proxies []netip.Prefix
	for _, item := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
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
