package health

import (
	"net/http"
	"net/netip"
	"strings"
)

// UntrustedProxy reports whether the request's client, as TRUSTED_PROXIES leaves it, says that it passes on somebody else's request.
// Anybody can say so, which is why only staff's requests, and addresses on the server's own network, should be believed.
func UntrustedProxy(r *http.Request, client string) (proxy netip.Addr, found bool) {
	proxy, err := netip.ParseAddr(client)
	first, _, _ := strings.Cut(r.Header.Get("X-Forwarded-For"), ",")
	sender, senderErr := netip.ParseAddr(strings.TrimSpace(first))
	return proxy, err == nil && senderErr == nil && sender.Unmap() != proxy
}

// WatchProxies wraps a function that finds a request's client, so that the Monitor hears of a proxy on the server's own network.
func (m *Monitor) WatchProxies(clientOf func(*http.Request) string) func(*http.Request) string {
	return func(r *http.Request) string {
		client := clientOf(r)
		if proxy, found := UntrustedProxy(r, client); found && (proxy.IsPrivate() || proxy.IsLoopback()) {
			m.SawProxy(proxy)
		}
		return client
	}
}
