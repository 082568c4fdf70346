package bookapi

import (
	"cmp"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strings"
	"time"

	"shelftalker/config"
)

// Sources is everything that supplier.yaml sets up.
type Sources struct {
	Offers       Source       // nil for "offers: none"
	Details      []Source     // in the order to try them; their books never have an Offer
	Search       Searcher     // the first of the sources above that can search, or nil
	Notices      NoticeReader // nil when the webhook route is off
	TrustedHosts []string     // the supplier's own host:port pairs, which may serve covers from private addresses
}

// Options is what the sources need to know from outside supplier.yaml.
type Options struct {
	Currency      string // the shop's, for replies that name none
	UserAgent     string
	WebhookSecret string
	Now           func() time.Time
}

// New builds the sources. It calls none of them.
func New(settings config.Supplier, options Options) (Sources, error) {
	options.UserAgent = cmp.Or(options.UserAgent, "Shelftalker")
	if options.Now == nil {
		options.Now = time.Now
	}
	var sources Sources
	switch settings.Offers {
	case config.SourceNone:
	case config.SourceJSON:
		api := newJSONAPI(settings, options)
		sources.Offers = api
		sources.TrustedHosts = hostsOf(settings.JSON.URL, settings.JSON.BatchURL, settings.JSON.SearchURL)
		if settings.JSON.SearchURL != "" {
			sources.Search = api
		}
	default:
		return Sources{}, fmt.Errorf("%q is not a source of offers", settings.Offers)
	}
	var err error
	sources.Notices, err = newNoticeReader(options.WebhookSecret)
	return sources, err
}

func hostsOf(addresses ...string) []string {
	var hosts []string
	for _, address := range addresses {
		u, err := url.Parse(address)
		if err != nil || u.Host == "" {
			continue
		}
		if host := hostAndPort(u); !slices.Contains(hosts, host) {
			hosts = append(hosts, host)
		}
	}
	return hosts
}

func hostAndPort(u *url.URL) string {
	port := "443"
	if u.Scheme == "http" {
		port = "80"
	}
	return net.JoinHostPort(strings.ToLower(u.Hostname()), cmp.Or(u.Port(), port))
}
