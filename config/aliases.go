package config

import (
	"net/url"

	"shelftalker/internal/providers/googlebooks"
	"shelftalker/internal/providers/jsonapi"
	"shelftalker/internal/providers/openlibrary"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/providers/shopify"
	"shelftalker/internal/providers/square"
	"shelftalker/internal/providers/sru"
	"shelftalker/internal/providers/woocommerce"
	"shelftalker/internal/setting"
)

// This file gives config's own names to what it shares with the providers, which cannot import it.

// Duration is a length of time written as 45s, 1.5h or 1d12h. For expire_after, sweep_after and poll_changes, zero is "off".
type Duration = setting.Duration

// Day is always 24 hours, even when the clocks change.
const Day = setting.Day

// The values of mail.security.
const (
	MailStartTLS = setting.MailStartTLS
	MailTLS      = setting.MailTLS
)

// Hidden stands for a secret in the result of HideSecrets.
const Hidden = setting.Ellipsis

// HideSecrets returns an address without its user, its password and the parts that may be keys.
func HideSecrets(address string) string { return setting.HideSecrets(address) }

// HostAndPort returns a web address's host in lower case, with its port even if that is the default.
func HostAndPort(u *url.URL) string { return setting.HostAndPort(u) }

// The sections of supplier.yaml. A new provider needs no entry here, nor among the names below.
type (
	// JSONSupplier holds the settings for a supplier with a JSON API of its own.
	JSONSupplier = jsonapi.Settings
	// JSONFields says where each value is in that API's replies.
	JSONFields = jsonapi.Fields
	// StockWords is that supplier's own vocabulary for availability.
	StockWords = jsonapi.StockWords
	// WooCommerce describes a shop's REST API.
	WooCommerce = woocommerce.Settings
	// Shopify describes a shop's Admin API.
	Shopify = shopify.Settings
	// Square describes a seller's Square account.
	Square = square.Settings
	// Library holds the settings for fetching details from a national library's catalogue.
	Library = sru.Settings
	// OpenLibrary holds the settings for fetching details from Open Library.
	OpenLibrary = openlibrary.Settings
	// GoogleBooks holds the settings for fetching details from Google Books.
	GoogleBooks = googlebooks.Settings
	// Match names the product field in which a web shop keeps a book's ISBN.
	Match = provider.Match
)

// The fields. GTIN is WooCommerce's and Square's, barcode is Shopify's, and all have a SKU.
const (
	MatchSKU     = provider.MatchSKU
	MatchGTIN    = provider.MatchGTIN
	MatchBarcode = provider.MatchBarcode
)

// The sources, by their keys in supplier.yaml.
const (
	SourceNone        = "none"
	SourceJSON        = "json"
	SourceWooCommerce = "woocommerce"
	SourceShopify     = "shopify"
	SourceSquare      = "square"
	SourceOpenLibrary = "openlibrary"
	SourceGoogleBooks = "googlebooks"
	SourceBnF         = "bnf"
	SourceDNB         = "dnb"
)
