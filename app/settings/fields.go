package settings

import (
	"slices"
	"strings"

	"shelftalker/config"
	"shelftalker/internal/checkout"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
)

// Field is a setting that can be saved in the admin.
type Field struct {
	Key     string // as in config.Overrides
	Kind    Kind
	Choices []string // for OneOf and SomeOf
	// Declared is the rest of its declaration. It is for this module's own use.
	Declared setting.Declaration
}

// Kind says how a field is typed and stored.
type Kind int

// The kinds of field.
const (
	Line    Kind = iota
	Text         // several lines
	Lines        // a list, with an item on each line
	Words        // a list, with commas between its items
	Number       // or a length of time
	Days         // a whole number of them
	Colour       // as #8c2f1b
	Switch       // "true" or "false"
	OneOf        // one of Choices
	SomeOf       // any of Choices, in order
	Address      // a source's URL, which may hold a key
	Secret       // never shown, and stored encrypted
	Logo         // an uploaded picture, as a data URL
)

// The keys that other code needs to know.
const (
	KeyName     = "site.name"
	KeyLogo     = "site.logo"
	KeyLanguage = "site.language"
	KeyCurrency = "site.currency"
	KeyTimeZone = "site.time_zone"
	KeyOffers   = "supplier.offers"
	KeyDetails  = "supplier.details"
	KeyEmail    = "site.email"
	KeyMailHost = "mail.host"
	keyPort     = "mail.port"
	keyBuyURL   = "site.buy_url"
)

// fields lists every setting that is declared with a place in a form, in the order of the forms.
var fields = slices.Concat(
	fieldsOf("site", &config.Site{}), fieldsOf("supplier", &config.Supplier{}),
	fieldsOf("mail", &setting.MailServer{}), fieldsOf("checkout", &checkout.Settings{}),
)

var kinds = map[setting.Kind]Kind{
	setting.Line: Line, setting.Text: Text, setting.Lines: Lines, setting.Words: Words, setting.Number: Number, setting.Seconds: Number,
	setting.Days: Days, setting.Colour: Colour, setting.Switch: Switch, setting.OneOf: OneOf, setting.SomeOf: SomeOf,
	setting.Address: Address, setting.Secret: Secret, setting.Logo: Logo,
}

func fieldsOf(part string, root any) (all []Field) {
	for _, declared := range setting.Of(root) {
		if declared.Panel == "" {
			continue
		}
		field := Field{Key: part + "." + declared.Path, Kind: kinds[declared.Kind], Choices: declared.Choices, Declared: declared}
		switch field.Key {
		case KeyOffers:
			field.Choices = append([]string{config.SourceNone}, provider.Names(root, provider.Offers)...)
		case KeyDetails:
			field.Choices = provider.Names(root, provider.Details)
		}
		all = append(all, field)
	}
	return all
}

// Fields lists the fields whose keys start with prefix.
func Fields(prefix string) []Field {
	return slices.DeleteFunc(slices.Clone(fields), func(f Field) bool { return !strings.HasPrefix(f.Key, prefix) })
}

// fieldOf makes up a field for a key that only a file can set.
func fieldOf(key string) Field {
	i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == key })
	if i < 0 {
		return Field{Key: key}
	}
	return fields[i]
}

// SecretPrefix starts the Name of every Secret.
const SecretPrefix = "secret_"

// KeptPrefix and a field's Name make the name of the hidden field that holds its Draft.Carried.
const KeptPrefix = "kept_"

// Name is the field's name in a form, such as shop_name, json_url or secret_mail_password.
func (f Field) Name() string {
	if f.Key == KeyName {
		return "shop_name"
	}
	name := f.Key
	if part := f.Part(); part != "mail" {
		name = strings.TrimPrefix(name, part+".")
	}
	name = strings.ReplaceAll(name, ".", "_")
	if f.Kind == Secret {
		return SecretPrefix + name
	}
	return name
}

// Part is "site", "supplier", "checkout" or "mail".
func (f Field) Part() string {
	part, _, _ := strings.Cut(f.Key, ".")
	return part
}

// File names where the field's value comes from if none is saved.
func (f Field) File() string {
	if f.Part() == "mail" {
		return "MAIL_URL"
	}
	return f.Part() + ".yaml"
}

// Source returns the source, such as "json", whose section of supplier.yaml has the field; "" if there is none.
func (f Field) Source() string {
	if path := strings.Split(f.Key, "."); path[0] == "supplier" && len(path) > 2 {
		return path[1]
	}
	return ""
}
