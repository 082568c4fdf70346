package bookapi

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"time"

	"shelftalker/config"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/ratelimit"
)

// Sources is everything that supplier.yaml sets up.
type Sources struct {
	Offers       Source       // nil for "offers: none"
	Details      []Source     // in the order to try them; their books never have an Offer
	Search       Searcher     // the first of the sources above that can search, or nil
	Notices      NoticeReader // nil when the webhook route is off
	TrustedHosts []string     // the supplier's own host:port pairs, which may serve covers from private addresses
	// List pages through every book of Offers, and Changes through those that have changed. Either may be nil.
	List, Changes Pager

	secrets []string
}

// New builds the sources. It makes no request.
func New(settings config.Supplier, options Options) (Sources, error) {
	options.UserAgent = cmp.Or(options.UserAgent, "Shelftalker")
	if options.Now == nil {
		options.Now = time.Now
	}
	sources := Sources{secrets: settings.Secrets()}
	var ownNotices func(secret string) provider.NoticeReader
	if settings.Offers != config.SourceNone {
		limiter := ratelimit.New(settings.CallsPerSecond)
		p, err := newProvider(settings.Offers, settings, options, limiter)
		if err != nil {
			return Sources{}, err
		}
		sources.Offers = sources.register(p, settings, limiter)
		ownNotices = p.Notices
		sources.List = adaptPager(p.List)
		sources.Changes = adaptPager(p.Changes)
	}
	for _, name := range settings.Details {
		limiter := ratelimit.New(settings.CallsPerSecond)
		p, err := newProvider(name, settings, options, limiter)
		if err != nil {
			return Sources{}, err
		}
		details := sources.register(p, settings, limiter)
		sources.Details = append(sources.Details, details)
	}
	read, err := newNoticeReader(ownNotices, options.WebhookSecret)
	if err != nil {
		return Sources{}, err
	}
	sources.Notices = adaptNoticeReader(read)
	return sources, nil
}

func newProvider(name string, settings config.Supplier, options Options, limiter *ratelimit.Limiter) (provider.Provider, error) {
	declared, ok := provider.Find(&settings, name)
	if !ok {
		return provider.Provider{}, fmt.Errorf("there is no source named %q", name)
	}
	return declared.New(provider.Options{
		Currency: options.Currency, UserAgent: options.UserAgent, WebhookSecret: options.WebhookSecret, Now: options.Now,
		NoticeURL: options.NoticeURL, PublicOnly: slices.Contains(settings.PublicOnly, name),
		Timeout: settings.Timeout, Limiter: limiter, Secrets: settings.Secrets(), FileHosts: settings.FileHosts,
	}), nil
}

// register adds those of p's hosts that supplier.yaml names to s.TrustedHosts, uses p for s.Search if that is not yet set, and returns p's Source.
func (s *Sources) register(p provider.Provider, settings config.Supplier, limiter *ratelimit.Limiter) Source {
	for _, address := range p.URLs {
		u, err := url.Parse(address)
		if err != nil || u.Host == "" {
			continue
		}
		host := config.HostAndPort(u)
		fromAdmin := len(settings.PublicOnly) > 0 && !slices.Contains(settings.FileHosts, host)
		if !fromAdmin && !slices.Contains(s.TrustedHosts, host) {
			s.TrustedHosts = append(s.TrustedHosts, host)
		}
	}
	source := adapt(p, limiter)
	if searcher, ok := source.(Searcher); ok && s.Search == nil {
		s.Search = searcher
	}
	return source
}
