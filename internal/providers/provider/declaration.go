package provider

import "reflect"

// Settings is a provider's section of supplier.yaml: a struct whose fields have the tags of package setting. In the admin, the
// panel "main" is shown when the source is chosen, and any other is folded away.
type Settings interface {
	// Declare describes the provider as these settings make it. name is the section's key.
	Declare(name string) Declaration
}

// Role is what a provider gives.
type Role int

// The roles.
const (
	Offers  Role = iota + 1 // price and stock
	Details                 // title, authors, description and cover
)

// Declaration is all that the rest of the shop knows of a provider before it calls it. Only Title, Role and New are required.
type Declaration struct {
	Name  string // set by All
	Title string // in an English sentence: "Square", "the BnF"
	Role  Role
	// New builds the provider. It makes no request.
	New func(Options) Provider

	// KnowsShelf means that its counts are the shop's own, so that it takes the place of a till's file.
	KnowsShelf bool
	// OwnNotices means that it signs its webhooks in its own way, so that WEBHOOK_SECRET need not be a standard one.
	OwnNotices bool
	// NoList and NoFeed say why a source of offers has no Provider.List, or no Provider.Changes.
	NoList, NoFeed error
	// Account lists the settings that, if they change, make it another shop or supplier, whose list must be read anew.
	Account []string

	// SetDefaults sets those that a tag cannot.
	SetDefaults func()
	// Validate makes the checks that the tags cannot. It runs after theirs, and only if the source is in use.
	Validate func() error
	// Secrets are values that must be hidden, besides those of the settings themselves.
	Secrets []string
	// Describe explains the settings in English, for "config check". It may show an address only through host.
	Describe func(host func(address string) string) []string
}

// All returns the providers of the struct that supplier points to, which is a config.Supplier: one for each field that is a Settings.
func All(supplier any) (all []Declaration) {
	for field, value := range reflect.ValueOf(supplier).Elem().Fields() {
		if !field.IsExported() {
			continue
		}
		if settings, ok := value.Addr().Interface().(Settings); ok {
			name := field.Tag.Get("yaml")
			declared := settings.Declare(name)
			declared.Name = name
			all = append(all, declared)
		}
	}
	return all
}

// Find returns the provider with a name.
func Find(supplier any, name string) (Declaration, bool) {
	for _, declared := range All(supplier) {
		if declared.Name == name {
			return declared, true
		}
	}
	return Declaration{}, false
}

// Names lists the providers that have a role.
func Names(supplier any, role Role) (names []string) {
	for _, declared := range All(supplier) {
		if declared.Role == role {
			names = append(names, declared.Name)
		}
	}
	return names
}
