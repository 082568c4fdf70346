// Package publicnet keeps an address that came from outside, such as a cover's or one typed in the admin, from giving access to
// the shop's own network (server-side request forgery). Start at Dialer.
package publicnet

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"syscall"
	"time"
)

const dialTimeout = 5 * time.Second

// globalIPv6 is the IPv6 range allocated for public use. It excludes loopback, unique local, link-local, multicast, NAT64
// and the forms that embed an IPv4 address.
var globalIPv6 = netip.MustParsePrefix("2000::/3")

// reserved lists the ranges that are not public, from IANA's registries of special-purpose addresses.
var reserved = []netip.Prefix{
	netip.MustParsePrefix("0.0.0.0/8"),        // this host
	netip.MustParsePrefix("10.0.0.0/8"),       // private
	netip.MustParsePrefix("100.64.0.0/10"),    // carrier-grade NAT
	netip.MustParsePrefix("127.0.0.0/8"),      // loopback
	netip.MustParsePrefix("168.63.129.16/32"), // Azure's host agent, though it looks public
	netip.MustParsePrefix("169.254.0.0/16"),   // link-local, where clouds keep their metadata
	netip.MustParsePrefix("172.16.0.0/12"),    // private
	netip.MustParsePrefix("192.0.0.0/24"),     // protocol assignments
	netip.MustParsePrefix("192.0.2.0/24"),     // documentation
	netip.MustParsePrefix("192.88.99.0/24"),   // 6to4 relays
	netip.MustParsePrefix("192.168.0.0/16"),   // private
	netip.MustParsePrefix("198.18.0.0/15"),    // benchmarking
	netip.MustParsePrefix("198.51.100.0/24"),  // documentation
	netip.MustParsePrefix("203.0.113.0/24"),   // documentation
	netip.MustParsePrefix("224.0.0.0/3"),      // multicast, future use and broadcast
	netip.MustParsePrefix("2001::/23"),        // protocol assignments, Teredo among them
	netip.MustParsePrefix("2001:db8::/32"),    // documentation
	netip.MustParsePrefix("2002::/16"),        // 6to4
	netip.MustParsePrefix("3fff::/20"),        // documentation
}

// isPublic reports whether addr belongs to the open internet.
func isPublic(addr netip.Addr) bool {
	addr = addr.Unmap()
	return (addr.Is4() || globalIPv6.Contains(addr)) &&
		!slices.ContainsFunc(reserved, func(p netip.Prefix) bool { return p.Contains(addr) })
}

// ErrPrivate is wrapped by the error for a connection that Dialer refused.
var ErrPrivate = errors.New("not a public address")

// Dialer connects only to public addresses, and to the host:port pairs in Trusted.
type Dialer struct{ Trusted []string }

func (d Dialer) trusts(hostPort string) bool {
	return slices.ContainsFunc(d.Trusted, func(trusted string) bool { return strings.EqualFold(trusted, hostPort) })
}

// Refuses reports whether hostPort can be seen to be private without looking its name up.
func (d Dialer) Refuses(hostPort string) bool {
	host, _, _ := net.SplitHostPort(hostPort)
	addr, err := netip.ParseAddr(host)
	name := "." + strings.TrimSuffix(strings.ToLower(host), ".")
	return !d.trusts(hostPort) && (err == nil && !isPublic(addr) || strings.HasSuffix(name, ".localhost"))
}

// DialContext is as for net.Dialer.
func (d Dialer) DialContext(ctx context.Context, network, hostPort string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: dialTimeout}
	if !d.trusts(hostPort) {
		dialer.Control = refusePrivate
	}
	return dialer.DialContext(ctx, network, hostPort)
}

// refusePrivate is a net.Dialer's Control function. It checks the resolved address just before connecting, so a name cannot
// resolve to a public address for the check and a private one for the connection.
func refusePrivate(_, address string, _ syscall.RawConn) error {
	if target, err := netip.ParseAddrPort(address); err != nil || !isPublic(target.Addr()) {
		return fmt.Errorf("%s is %w", address, ErrPrivate)
	}
	return nil
}
