package settings

import (
	"net/url"

	"shelftalker/config"
	"shelftalker/internal/publicnet"
	"shelftalker/lang"
)

// refusePrivateHosts adds an error for each saved address of a part that is plainly on a private network, unless a file
// names that host too. It only makes the refusal early: every connection is checked as well, once its name is looked up.
func (d *Draft) refusePrivateHosts(part string) {
	refuse := func(field Field, dialer publicnet.Dialer, hostPort string) {
		if d.Errors[field.Key] == nil && d.uses(field) && dialer.Refuses(hostPort) {
			d.Errors[field.Key] = lang.Error("setting_error.private", "Host", hostPort, "File", field.File())
		}
	}
	for _, field := range Fields(part + ".") {
		if address, err := url.Parse(d.overrides[field.Key]); field.Kind == Address && err == nil && address.Host != "" {
			refuse(field, publicnet.Dialer{Trusted: d.files.FileHosts()}, config.HostAndPort(address))
		} else if field.Key == KeyMailHost && d.Errors[keyPort] == nil {
			refuse(field, publicnet.Dialer{Trusted: d.addressesOf(field, d.files.Value)}, d.addressesOf(field, d.Value)[0])
		}
	}
}
