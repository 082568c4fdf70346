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

	secrets []string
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
	sources := Sources{secrets: settings.Secrets()}
	var err error
	if settings.Offers != config.SourceNone {
		if sources.Offers, err = sources.open(settings.Offers, settings, options); err != nil {
			return Sources{}, err
		}
	}
	for _, name := range settings.Details {
		source, err := sources.open(name, settings, options)
		if err != nil {
			return Sources{}, err
		}
		sources.Details = append(sources.Details, source)
	}
	if sources.Notices, err = newNoticeReader(settings, options.WebhookSecret); err != nil {
		return Sources{}, err
	}
	return sources, nil
}

// open builds one source, and notes its hosts and its search.
func (s *Sources) open(name string, settings config.Supplier, options Options) (Source, error) {
	var source interface {
		Source
		Searcher
	}
	searches := true
	switch name {
	case config.SourceJSON:
		source, searches = newJSONAPI(settings, options), settings.JSON.SearchURL != ""
		s.trust(settings.JSON.URL, settings.JSON.BatchURL, settings.JSON.SearchURL)
	case config.SourceWooCommerce:
		source = newWooCommerce(settings, options)
		s.trust(settings.WooCommerce.URL)
	case config.SourceShopify:
		source = newShopify(settings, options)
		s.trust(settings.Shopify.URL)
	case config.SourceOpenLibrary:
		source = newOpenLibrary(settings, options)
		s.trust(settings.OpenLibrary.URL)
	case config.SourceGoogleBooks:
		source = newGoogleBooks(settings, options)
		s.trust(settings.GoogleBooks.URL)
	default:
		return nil, fmt.Errorf("there is no source named %q", name)
	}
	if searches && s.Search == nil {
		s.Search = source
	}
	return source, nil
}

func (s *Sources) trust(addresses ...string) {
	for _, address := range addresses {
		if u, err := url.Parse(address); err == nil && u.Host != "" && !slices.Contains(s.TrustedHosts, hostAndPort(u)) {
			s.TrustedHosts = append(s.TrustedHosts, hostAndPort(u))
		}
	}
}

func hostAndPort(u *url.URL) string {
	port := "443"
	if u.Scheme == "http" {
		port = "80"
	}
	return net.JoinHostPort(strings.ToLower(u.Hostname()), cmp.Or(u.Port(), port))
}
