package settings

import (
	"slices"
	"strings"

	"shelftalker/config"
)

// Field is a setting that can be saved in the admin.
type Field struct {
	Key     string // as in config.Overrides
	Kind    Kind
	Choices []string // for OneOf and SomeOf
	limit   int      // in characters; 0 is defaultLimit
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

const (
	defaultLimit = 200
	longLimit    = 4000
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

// fields lists every Field, in the order of the forms.
var fields = slices.Concat([]Field{
	{Key: KeyName, limit: 100},
	{Key: "site.tagline"},
	{Key: "site.about", Kind: Text, limit: 20_000},
	{Key: "site.address", Kind: Text, limit: 500},
	{Key: "site.country"},
	{Key: "site.phone"},
	{Key: KeyEmail, limit: 254},
	{Key: "site.opening_hours", Kind: Lines, limit: 2000},
	{Key: "site.newsletter_url", limit: longLimit},
	{Key: "site.social_links", Kind: Lines, limit: longLimit},
	{Key: KeyLogo, Kind: Logo},
	{Key: "site.accent", Kind: Colour},
	{Key: KeyLanguage},
	{Key: KeyCurrency},
	{Key: KeyTimeZone},
	{Key: "site.reservations.enabled", Kind: Switch},
	{Key: "site.reservations.hold_for", Kind: Days},
	{Key: "site.reservations.wait_for", Kind: Days},
	{Key: "site.reservations.erase_after", Kind: Days},
	{Key: "site.reservations.requests_per_day", Kind: Number},
	{Key: keyBuyURL, limit: longLimit},

	{Key: KeyOffers, Kind: OneOf, Choices: []string{config.SourceNone, config.SourceWooCommerce, config.SourceShopify, config.SourceSquare, config.SourceJSON}},
	{Key: "supplier.whole_stock", Kind: Switch},
	{Key: KeyDetails, Kind: SomeOf, Choices: []string{config.SourceBnF, config.SourceDNB, config.SourceOpenLibrary, config.SourceGoogleBooks}},
	{Key: "supplier.timeout", Kind: Number},
	{Key: "supplier.calls_per_second", Kind: Number},
	{Key: "supplier.woocommerce.url", Kind: Address, limit: longLimit},
	{Key: "supplier.woocommerce.key", Kind: Secret, limit: longLimit},
	{Key: "supplier.woocommerce.secret", Kind: Secret, limit: longLimit},
	{Key: "supplier.woocommerce.match", Kind: OneOf, Choices: []string{string(config.MatchSKU), string(config.MatchGTIN)}},
	{Key: "supplier.woocommerce.key_in_query", Kind: Switch},
	{Key: "supplier.woocommerce.prices_as_entered", Kind: Switch},
	{Key: "supplier.shopify.url", Kind: Address, limit: longLimit},
	{Key: "supplier.shopify.client_id", Kind: Secret, limit: longLimit},
	{Key: "supplier.shopify.client_secret", Kind: Secret, limit: longLimit},
	{Key: "supplier.shopify.token", Kind: Secret, limit: longLimit},
	{Key: "supplier.shopify.match", Kind: OneOf, Choices: []string{string(config.MatchBarcode), string(config.MatchSKU)}},
	{Key: "supplier.square.token", Kind: Secret, limit: longLimit},
	{Key: "supplier.square.location"},
	{Key: "supplier.square.match", Kind: OneOf, Choices: []string{string(config.MatchGTIN), string(config.MatchSKU)}},
	{Key: "supplier.json.url", Kind: Address, limit: longLimit},
	{Key: "supplier.json.headers", Kind: Secret, limit: longLimit},
	{Key: "supplier.json.batch_url", Kind: Address, limit: longLimit},
	{Key: "supplier.json.batch_size", Kind: Number},
	{Key: "supplier.json.search_url", Kind: Address, limit: longLimit},
	{Key: "supplier.json.list_url", Kind: Address, limit: longLimit},
	{Key: "supplier.json.changes_url", Kind: Address, limit: longLimit},
	{Key: "supplier.json.minor_units", Kind: Switch},
	{Key: "supplier.openlibrary.contact", limit: 254},
	{Key: "supplier.googlebooks.key", Kind: Secret, limit: longLimit},
	{Key: "supplier.googlebooks.country"},

	{Key: KeyMailHost, limit: 254},
	{Key: keyPort, Kind: Number},
	{Key: "mail.security", Kind: OneOf, Choices: []string{config.MailStartTLS, config.MailTLS}},
	{Key: "mail.user", limit: 254},
	{Key: "mail.password", Kind: Secret, limit: longLimit},
	{Key: "mail.from", limit: 254},
},
	fieldsUnder("supplier.json.stock_words.", Words, "in_stock on_order sold_out"),
	fieldsUnder("supplier.json.fields.", Line, "book list next total isbn title authors description publisher year cover_url url price currency stock section updated_at"),
)

func fieldsUnder(prefix string, kind Kind, names string) (all []Field) {
	for name := range strings.FieldsSeq(names) {
		all = append(all, Field{Key: prefix + name, Kind: kind, limit: 500})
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
	name := strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(f.Key, "site."), "supplier."), ".", "_")
	if f.Kind == Secret {
		return SecretPrefix + name
	}
	return name
}

// Part is "site", "supplier" or "mail".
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
