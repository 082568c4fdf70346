// Package settings gives the settings in force: those of the files, and over them, key by key, those saved in the admin.
// cache.yaml is not part of this: it stays a file.
//
// Start at Resolve, in in_force.go, which puts the two together.
//
//	fields.go   lists what can be saved
//	secrets.go  keeps a secret to the address that it was entered for; cipher.go encrypts it
//	edit.go     saves what a form sends; change.go checks each field
//	entry.go    describes a setting for a form
//	manager.go  applies changes to a running server
package settings

import (
	"maps"
	"slices"
	"strings"

	"shelftalker/config"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// InForce is the settings that a server runs with. It is never changed, only replaced.
type InForce struct {
	config.Settings
	// Faults says, by key, why something that was saved cannot be used. The source of prices, or the mail server, is
	// then turned off, so that the rest of the shop still works.
	Faults map[string]error

	files     config.Settings
	saved     map[string]string // as they are stored
	overrides config.Overrides  // the saved values that could be read, with "" for each secret that is withheld
}

// Resolve puts the saved values over the files' settings.
func Resolve(files config.Settings, saved map[string]string) *InForce {
	f := &InForce{Faults: map[string]error{}, files: files, saved: saved, overrides: config.Overrides{}}
	f.readSaved()
	f.readSecrets()

	usable := maps.Clone(f.overrides)
	delete(usable, KeyLogo)
	offersOff := f.hasFault("supplier." + f.Value(KeyOffers) + ".")
	if offersOff {
		usable[KeyOffers], usable["supplier.whole_stock"] = config.SourceNone, "false"
	}
	var invalid map[string]error
	f.Settings, invalid = files.Override(usable)
	for key, err := range invalid {
		if f.Faults[key] == nil { // why a secret is withheld says more than that it is missing
			f.Faults[key] = err
		}
		if strings.HasPrefix(key, "supplier.") {
			f.Supplier, offersOff = config.DefaultSupplier(), true
		}
	}
	if offersOff { // a server that cannot reach the source must not take its books off the site
		f.Supplier.WholeStock = f.Value("supplier.whole_stock") == "true"
	} else if err := f.CheckFeed(); err != nil {
		f.Faults[KeyOffers] = err
	}
	// WEBHOOK_SECRET may be left over from a web shop, whose secrets have their own format. Other sources need a standard one
	// ("whsec_...") and would fail to start, so drop the secret, which turns notices off.
	source, _ := provider.Find(&f.Supplier, f.Supplier.Offers)
	if !source.OwnNotices && (offersOff || f.hasSaved(KeyOffers)) && !strings.HasPrefix(f.Env.WebhookSecret, "whsec_") {
		f.Env.WebhookSecret = ""
	}
	if f.Env.MailURL != "" && f.Site.Email == "" {
		f.Faults[KeyEmail] = lang.Error("setting_error.no_sender")
		f.Env.MailURL = ""
	}
	if f.hasFault("mail.") {
		f.Env.MailURL = ""
	}
	if logo, saved := f.overrides[KeyLogo]; saved {
		f.Site.Logo, f.Site.LogoData = decodeLogo(logo)
	}
	return f
}

// Value returns a setting as it is written, whether or not there is a fault.
func (f *InForce) Value(key string) string {
	if value, saved := f.overrides[key]; saved {
		return value
	}
	return f.files.Value(key)
}

// HasMail reports whether the shop has a mail server. With a fault Env.MailURL is empty all the same, and mail waits
// in the outbox for another server, or for the fault to be mended.
func (f *InForce) HasMail() bool { return f.Value(KeyMailHost) != "" }

// CheckFiles fails if the files disagree with one another, and nothing saved is involved.
func (f *InForce) CheckFiles() error {
	if f.hasSaved("supplier.") {
		return nil
	}
	return f.Faults[KeyOffers]
}

// Problems lists the Faults, each after the name of its setting.
func (f *InForce) Problems() (problems []Problem) {
	for _, key := range slices.Sorted(maps.Keys(f.Faults)) {
		problems = append(problems, Problem{fieldOf(key), f.Faults[key]})
	}
	return problems
}

// Problem is one of InForce.Faults.
type Problem struct {
	Field Field
	Cause error
}

func (p Problem) String() string { return p.Field.Key + ": " + p.Cause.Error() }

func (f *InForce) hasFault(prefix string) bool { return hasKeyUnder(f.Faults, prefix) }
func (f *InForce) hasSaved(prefix string) bool { return hasKeyUnder(f.saved, prefix) }

func hasKeyUnder[V any](values map[string]V, prefix string) bool {
	for key := range values {
		if strings.HasPrefix(key, prefix) {
			return true
		}
	}
	return false
}

// uses reports whether a field matters, given the sources and the mail server that are chosen.
func (f *InForce) uses(field Field) bool {
	if source := field.Source(); source != "" {
		return source == f.Value(KeyOffers) || slices.Contains(strings.Fields(f.Value(KeyDetails)), source)
	}
	return field.Part() != "mail" || f.HasMail()
}
