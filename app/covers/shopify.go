package covers

import (
	"fmt"
	"net/url"
	"strings"
)

// smallerCopy adds the parameter by which Shopify's CDN scales a picture down; it never scales one up.
// It reports whether the address is known to be that CDN's. One that names a size already is left as it is.
func smallerCopy(address string) (smaller string, known bool) {
	u, err := url.Parse(address)
	if err != nil || u.Query().Has("width") || u.Query().Has("height") {
		return address, false
	}
	u.RawQuery = strings.TrimPrefix(fmt.Sprintf("%s&width=%d", u.RawQuery, 2*MaxWidth), "&")
	return u.String(), strings.EqualFold(u.Hostname(), "cdn.shopify.com") || strings.HasPrefix(u.Path, "/cdn/shop/") || strings.HasPrefix(u.Path, "/s/files/")
}
