package views

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
)

var networkNames = map[string]string{
	"bsky.app": "Bluesky", "facebook.com": "Facebook", "goodreads.com": "Goodreads", "instagram.com": "Instagram", "linkedin.com": "LinkedIn",
	"mastodon.social": "Mastodon", "pinterest.com": "Pinterest", "threads.com": "Threads", "threads.net": "Threads", "tiktok.com": "TikTok",
	"twitter.com": "X", "x.com": "X", "youtube.com": "YouTube",
}

// socialLabel labels the link to one of the shop's accounts. If the network has another of them, it adds the account's name.
func socialLabel(address string, all []string) string {
	network, account := parseAccount(address)
	hasTwin := slices.ContainsFunc(all, func(other string) bool {
		otherNetwork, _ := parseAccount(other)
		return other != address && otherNetwork == network
	})
	if hasTwin && account != "" {
		return network + " (" + account + ")"
	}
	return network
}

// parseAccount returns the network's name if it is well known, and otherwise its host. The account is the end of the path.
func parseAccount(address string) (network, account string) {
	parsed, err := url.Parse(address)
	if err != nil {
		return address, ""
	}
	host := strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(parsed.Hostname()), "www."), "m.")
	path := strings.Trim(parsed.Path, "/")
	return cmp.Or(networkNames[host], host), path[strings.LastIndexByte(path, '/')+1:]
}
