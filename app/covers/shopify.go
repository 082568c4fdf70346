package covers

import (
	"fmt"
	"net/url"
	"strings"
)

// resizedURL adds the width parameter, with which Shopify's CDN scales a picture down (it never scales up). known reports
// whether the address is recognisably that CDN's. An address that already has a size is returned unchanged.
func resizedURL(address string) (smaller string, known bool) {
	u, err := url.Parse(address)
	if err != nil || u.Query().Has("width") || u.Query().Has("height") {
		return address, false
	}
	u.RawQuery = strings.TrimPrefix(fmt.Sprintf("%s&width=%d", u.RawQuery, 2*MaxWidth), "&")
	return u.String(), strings.EqualFold(u.Hostname(), "cdn.shopify.com") || strings.HasPrefix(u.Path, "/cdn/shop/") || strings.HasPrefix(u.Path, "/s/files/")
}
