package config

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"shelftalker/internal/providers/provider"
)

// Describe explains the settings in English, one sentence per line. It shows only the host of a URL, since the
// rest may be secret.
func (s Supplier) Describe() string {
	lines := s.describeOffers()
	switch {
	case s.WholeStock:
		lines = append(lines, "All its books are on the site. Its whole list is read each night.")
	case s.WhyNoList() == nil:
		lines = append(lines, "Only the books that staff choose are on the site; whole_stock would put all of them there.")
	}
	if s.whyNoFeed() == nil {
		lines = append(lines, "It can say what has changed, so poll_changes can be set in cache.yaml.")
	}
	lines = append(lines, s.describeDetails()...)
	if s.Offers != SourceNone || len(s.Details) > 0 {
		lines = append(lines, fmt.Sprintf("A request is given up after %s. Calls a second to each source: at most %g.", s.Timeout.Words(), s.CallsPerSecond))
	}
	return strings.Join(lines, "\n")
}

func (s Supplier) describeOffers() []string {
	source, chosen := provider.Find(&s, s.Offers)
	if !chosen {
		return []string{"No supplier is set, so books are shown without price or stock. To set one, change offers in supplier.yaml."}
	}
	return s.describe(source)
}

func (s Supplier) describeDetails() []string {
	if len(s.Details) == 0 {
		return []string{"No other source is asked for missing titles, authors, descriptions or covers."}
	}
	var titles, remarks []string
	for _, name := range s.Details {
		source, _ := provider.Find(&s, name)
		titles = append(titles, source.Title)
		remarks = append(remarks, s.describe(source)...)
	}
	return append([]string{"Missing titles, authors, descriptions and covers come from " + strings.Join(titles, ", then ") + "."}, remarks...)
}

func (s Supplier) describe(source provider.Declaration) []string {
	if source.Describe == nil {
		return nil
	}
	return source.Describe(s.host)
}

// host returns the host of address, unless that came from an environment variable and so may be secret.
func (s Supplier) host(address string) string {
	u, err := url.Parse(address)
	if err != nil || slices.ContainsFunc(s.env.Used, func(value string) bool {
		return strings.Contains(value, u.Host) || strings.Contains(u.Host, value)
	}) {
		return "an address from the environment"
	}
	return u.Host
}
