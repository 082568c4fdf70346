package publicnet

import (
	"net/netip"
	"testing"
)

// These addresses are only compared. Nothing is dialled.
func TestIsPublic(t *testing.T) {
	for want, addresses := range map[bool][]string{
		true: {
			"1.2.3.4", "9.255.255.255", "11.0.0.0", "100.63.255.255", "100.128.0.0", "172.15.255.255", "172.32.0.0",
			"223.255.255.255", "::ffff:1.2.3.4", "2001:200::1", "2a00::1",
		},
		false: {
			"0.0.0.0", "0.1.2.3", "10.0.0.1", "100.64.0.0", "100.127.255.255", "127.0.0.1", "127.255.0.9", "168.63.129.16",
			"169.254.169.254", "172.16.0.0", "172.31.255.255", "192.0.0.8", "192.0.2.1", "192.168.1.1", "198.19.0.1",
			"203.0.113.1", "224.0.0.1", "240.0.0.1", "255.255.255.255",
			"::", "::1", "fc00::1", "fd00:ec2::254", "fe80::1", "fe80::1%eth0", "2a00::1%eth0", "fec0::1", "ff02::1", "2001:db8::1",
			"::ffff:127.0.0.1", "::ffff:10.0.0.1", "::10.0.0.1", "::ffff:0:10.0.0.1", // mapped, compatible, translated
			"64:ff9b::10.0.0.1", "64:ff9b:1::1", "2002:a00:1::", "2001:0:a00:1::", // NAT64, 6to4, Teredo
		},
	} {
		for _, address := range addresses {
			if got := isPublic(netip.MustParseAddr(address)); got != want {
				t.Errorf("isPublic(%s) = %t", address, got)
			}
		}
	}
	if isPublic(netip.Addr{}) {
		t.Error("the zero address is public")
	}
}

func TestRefusePrivate(t *testing.T) {
	for address, refused := range map[string]bool{"1.2.3.4:443": false, "[2a00::1]:80": false, "10.0.0.1:443": true, "nonsense": true} {
		if err := refusePrivate("tcp", address, nil); (err != nil) != refused {
			t.Errorf("%s: error %v", address, err)
		}
	}
}

func TestRefusesWithoutALookUp(t *testing.T) {
	d := Dialer{Trusted: []string{"10.0.0.1:443"}}
	for hostPort, want := range map[string]bool{
		"1.2.3.4:443": false, "shop.example:443": false, "notlocalhost:80": false, "10.0.0.1:443": false,
		"10.0.0.1:80": true, "[::1]:443": true, "LocalHost.:25": true, "mail.localhost:25": true,
	} {
		if got := d.Refuses(hostPort); got != want {
			t.Errorf("Refuses(%s) = %t", hostPort, got)
		}
	}
}
