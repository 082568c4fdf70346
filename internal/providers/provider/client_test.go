package provider

import (
	"net/http"
	"net/url"
	"testing"
)

func TestRedirectsMayOnlyStayOrMoveToHTTPS(t *testing.T) {
	for hop, allowed := range map[[2]string]bool{
		{"http://s.example/a", "https://s.example/a"}:      true,
		{"https://s.example/a", "https://S.example:443/b"}: true,
		{"https://s.example/a", "http://s.example/a"}:      false,
		{"https://s.example/a", "https://s.example:8443/"}: false,
		{"https://s.example/a", "https://cdn.s.example/a"}: false,
	} {
		from, _ := url.Parse(hop[0])
		to, _ := url.Parse(hop[1])
		if err := checkRedirect(&http.Request{URL: to}, []*http.Request{{URL: from}}); (err == nil) != allowed {
			t.Errorf("%v gave %v", hop, err)
		}
	}
}
