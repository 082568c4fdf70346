package settings

import (
	"net"
	"slices"
	"strings"

	"shelftalker/config"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

var (
	errUnreadable = lang.Error("setting_error.unreadable")
	errNewAddress = lang.Error("setting_error.new_address")
)

func isEncrypted(field Field, stored string) bool {
	return (field.Kind == Secret || field.Kind == Address) && strings.HasPrefix(stored, encryptedPrefix)
}

// readSaved fills f.overrides with all but the saved secrets. It passes over keys that only a later release knows.
func (f *InForce) readSaved() {
	var unreadable []Field
	for _, field := range fields {
		value, saved := f.saved[field.Key]
		if field.Kind == Address && isEncrypted(field, value) {
			s, ok := decrypt(f.files.Env, field.Key, value)
			value = s.Value
			if !ok {
				unreadable = append(unreadable, field)
			}
		}
		if saved && field.Kind != Secret {
			f.overrides[field.Key] = value
		}
	}
	for _, field := range unreadable {
		f.withhold(field, errUnreadable)
	}
}

// readSecrets adds the saved secrets to f.overrides. It blanks every secret, from a file too, that would now be
// sent to an address for which it was not entered.
func (f *InForce) readSecrets() {
	for _, field := range fields {
		if field.Kind != Secret {
			continue
		}
		s := secret{Value: f.files.Value(field.Key), SendTo: f.addressesOf(field, f.files.Value)}
		ok := true
		if stored, saved := f.saved[field.Key]; saved {
			s = (secret{})
			if stored != "" {
				s, ok = decrypt(f.files.Env, field.Key, stored)
			}
			f.overrides[field.Key] = s.Value
		}
		if !ok {
			f.withhold(field, errUnreadable)
		} else if s.Value != "" && !s.mayGoTo(f.addressesOf(field, f.Value)) {
			f.withhold(field, errNewAddress)
		}
	}
}

func (f *InForce) withhold(field Field, reason error) {
	f.overrides[field.Key] = ""
	if f.uses(field) {
		f.Faults[field.Key] = reason
	}
}

func (s secret) mayGoTo(addresses []string) bool {
	return !slices.ContainsFunc(addresses, func(address string) bool { return !slices.Contains(s.SendTo, address) })
}

// addressKeys lists the settings that say where a secret is sent.
func addressKeys(secret Field) (keys []string) {
	if secret.Part() == "mail" {
		return []string{KeyMailHost, keyPort}
	}
	for _, declared := range setting.Under(&config.Supplier{}, secret.Source()) {
		if declared.Kind == setting.Address {
			keys = append(keys, "supplier."+declared.Path)
		}
	}
	return keys
}

// addressesOf lists where a secret is sent, under the settings that value returns.
func (f *InForce) addressesOf(secret Field, value func(key string) string) (addresses []string) {
	if secret.Part() == "mail" {
		return []string{net.JoinHostPort(strings.ToLower(value(KeyMailHost)), value(keyPort))}
	}
	for _, key := range addressKeys(secret) {
		if address := strings.TrimRight(f.files.Env.Expand(value(key)), "/"); address != "" {
			addresses = append(addresses, address)
		}
	}
	return addresses
}
