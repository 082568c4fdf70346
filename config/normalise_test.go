package config

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/goccy/go-yaml"

	"shelftalker/internal/setting"
)

// inSupplier is the start of a supplier.yaml whose json section is in use.
const inSupplier = "offers: json\njson:\n  url: https://s.example/{isbn}\n"

// typedFiles pairs what people type with the strict YAML that they mean, by file.
var typedFiles = map[string][][2]string{
	"site.yaml": {
		{"accent: #2a6f4e", `accent: "#2a6f4e"`},
		{"accent: #ABCDEF  # pale", `accent: "#ABCDEF"`},
		{"name: Kiosk #7\naddress: 3 Mill Lane #B, Leeds # upstairs", "name: 'Kiosk #7'\naddress: '3 Mill Lane #B, Leeds'"},
		{"tagline: The #1 shop in town", "tagline: 'The #1 shop in town'"},
		{"address: 3 Mill Lane #2nd floor is staff only", "address: 3 Mill Lane"},
		{"address: #04-12", "address: '#04-12'"},
		{"name: Kiosk # 7 was taken\ntagline: # later\nphone: 12   #2nd line\nlanguage: fr #2 choices\naccent: #add later", "{name: Kiosk, phone: '12', language: fr}"},
		{"name: 'Kiosk' #7", "name: Kiosk"},
		{"tagline: Un mot : lire\nabout: Open:", "tagline: 'Un mot : lire'\nabout: 'Open:'"},
		{"name: &Sons Books\ntagline: !Wow books\naddress: @home\nphone: *123#\nabout: [Us](/us) and %", `{name: "&Sons Books", tagline: "!Wow books", address: "@home", phone: "*123#", about: "[Us](/us) and %"}`},
		{"name: True\ntagline: - a\tb", `{name: "True", tagline: "- a\tb"}`},
		{"tagline: &t Hello\nname: *t\nphone: !!str 012", "{tagline: Hello, name: Hello, phone: '012'}"},
		{"name: “Kiosk”\nlanguage: ‘fr’\naccent: \"#2a6f4e”\ntagline: “”\ncurrency: « gbp »", "{name: Kiosk, language: fr, accent: '#2a6f4e', currency: GBP}"},
		{"opening_hours: [“Monday, 9 to 6”, Sunday: shut, Gate #2]", "opening_hours: ['Monday, 9 to 6', 'Sunday: shut', 'Gate #2']"},
		{"opening_hours: Weekdays, 10 to 5", "opening_hours: ['Weekdays, 10 to 5']"},
		{"opening_hours:\n- Mon: 9-5\n-Tue\n   - Wed", "opening_hours: ['Mon: 9-5', Tue, Wed]"},
		{"opening_hours:\n  Mon: 9-5\n  Tue: shut", "opening_hours: ['Mon: 9-5', 'Tue: shut']"},
		{"opening_hours: |\n  Mon\n  Tue\n", "opening_hours: [Mon, Tue]"},
		{"name:Kiosk\nTime-Zone = europe/paris\nlanguage\u00a0: FR_CA", "{name: Kiosk, time_zone: Europe/Paris, language: fr-CA}"},
		{"reservations:\n\tenabled: No\n\terase_after: 2W", "reservations: {enabled: false, erase_after: 14d}"},
		{"reservations:\n\tenabled: NON\n    erase_after: 3d\u00a0# pasted", "reservations: {enabled: false, erase_after: 3d}"},
		{"reservations:\n  enabled: Nein", "reservations: {enabled: false}"},
		{"reservations: {enabled:off}", "reservations: {enabled: false}"},
		{"about: |\n\t# Us\n\tname: x #1\nname: K", `{about: "# Us\nname: x #1\n", name: K}`},
		{"about: One\n  Note: two\n\n  three", `about: "One Note: two\nthree"`},
		{"about: \"One\n  two\"\nname:\n  Kiosk", "{about: One two, name: Kiosk}"},
		{`logo: "D:\new\books.png"`, `logo: 'D:\new\books.png'`},
	},
	"cache.yaml": {
		{"policy: TTL\nmode: Blocking\nmax_wait: 500MS\nsweep_after: Never\nexpire_after: no\nttl: {refresh_after: 1H30M}", "{policy: ttl, mode: blocking, max_wait: 500ms, ttl: {refresh_after: 90m}}"},
		{"adaptive:\n  cost_ratio: 0,25 #1 in 4", "adaptive: {cost_ratio: 0.25}"},
		{"probability:\n  steps:\n  - after:2d\n    chance: 5%\n  - {after:3d,chance:“9%”}", "probability: {steps: [{after: 2d, chance: 5}, {after: 3d, chance: 9}]}"},
	},
	"supplier.yaml": {
		{"details: OpenLibrary, GoogleBooks\noffers: None", "details: [openlibrary, googlebooks]"},
		{"details: none", "details: []"},
		{"offers: WooCommerce\nwoocommerce:\n  url: https://s.example\n  key: *k\n  secret: !s\n  match: GTIN\n  key_in_query: yes",
			"{offers: woocommerce, woocommerce: {url: 'https://s.example', key: '*k', secret: '!s', match: gtin, key_in_query: true}}"},
		{inSupplier + "  fields:\n    list: @this\n  stock_words: {sold_out: no}\n  headers: {X-Key: Bearer ${CONFIG_DIR}}",
			inSupplier + "  fields: {list: '@this'}\n  stock_words: {sold_out: ['no']}\n  headers: {X-Key: 'Bearer ${CONFIG_DIR}'}"},
	},
}

// decodeStrictly reads YAML with the library alone.
func decodeStrictly(t *testing.T, text string, settings validator) validator {
	if err := yaml.Unmarshal([]byte(text), settings); err != nil {
		t.Fatal(err)
	}
	if err := settings.validate(); err != nil {
		t.Fatal(err)
	}
	return settings
}

func defaultsOf(file string) validator {
	supplier := DefaultSupplier()
	supplier.env.Getenv = strings.ToLower
	return map[string]validator{"site.yaml": new(DefaultSite()), "cache.yaml": new(DefaultCache()), "supplier.yaml": &supplier}[file]
}

func TestYAMLAcceptsCommonMistakes(t *testing.T) {
	for file, cases := range typedFiles {
		for _, c := range cases {
			got, want := defaultsOf(file), decodeStrictly(t, c[1], defaultsOf(file))
			if err := decode(file, []byte(c[0]), got); err != nil || fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
				t.Errorf("%q:\n got %v, %v\nwant %v", c[0], got, err, want)
			}
		}
	}
}

func TestAnAmbiguousLineGetsACorrection(t *testing.T) {
	const woo = "woocommerce:\n  url: https://s.example\n"
	for _, c := range []struct{ file, content, line, want string }{
		{"site.yaml", "\nname: 'L'Arbre'", "2", `name: "L'Arbre"`},
		{"site.yaml", "name: 'Tis Books\ntagline: ''", "1", `name: "'Tis Books"`},
		{"site.yaml", "name: \"Kiosk\ntagline: \"\"", "1", `name: "Kiosk"`},
		{"site.yaml", `tagline: "Read" she said`, "1", `tagline: "\"Read\" she said"`},
		{"site.yaml", "address: [3 Mill Lane, Leeds]", "1", `address: "3 Mill Lane, Leeds"`},
		{"site.yaml", "address:\n- 3 Mill Lane\n- Leeds", "1", `address: "3 Mill Lane, Leeds"`},
		{"site.yaml", `opening_hours: "Mon", "Tue"`, "1", `opening_hours: ["Mon", "Tue"]`},
		{"site.yaml", "opening_hours: [Mon, Tue\nname: K", "1", "opening_hours: [Mon, Tue]"},
		{"site.yaml", "about: | Hello", "1", `about: "Hello"`},
		{"site.yaml", "about: |\nHello", "2", "`  Hello`"},
		{"site.yaml", "name Kiosk", "1", "name: Kiosk"},
		{"site.yaml", "reservations: no", "1", "reservations: { enabled: no }"},
		{"site.yaml", "reservations:\n  enabled: maybe", "2", "enabled: true, or enabled: false"},
		{"site.yaml", "reservations:\nenabled: no", "2", "2 spaces; write it as: `  enabled: no`"},
		{"site.yaml", "reservations:\n    enabled: no\n  erase_after: 3d", "3", "`    erase_after: 3d`"},
		{"site.yaml", "reservations:\n  - enabled: no", "2", "no dash, and start with 2 spaces; write it as: `  enabled: no`"},
		{"site.yaml", "name: K\n  tagline:Hi", "2", "`tagline: Hi`"},
		{"site.yaml", " name: K\ntagline: Hi", "1", "`name: K`"},
		{"site.yaml", "name: K\n  taglin: Hi", "2", `unknown key "taglin"; the keys here are name, tagline,`},
		{"site.yaml", "name: K\nenabled: no", "2", "enabled belongs under reservations"},
		{"site.yaml", "name: K\n\nName: L", "3", "sets name again, after line 1"},
		{"site.yaml", "reservations: {enabled: no}\nreservations: {erase_after: 1d}", "2", "already on line 1; move"},
		{"site.yaml", "reservations: {erase_after: 6M}", "1", "write 6m or 180d"},
		{"cache.yaml", "ttl: 4d", "1", "ttl: { refresh_after: 4d }"},
		{"cache.yaml", "probability:\n  steps: {after: 1d, chance: 5%}", "2", "steps: [{ after: 1d"},
		{"cache.yaml", "probability:\n  steps:\n  - after: 1d\n  chance: 5%", "4", "`    chance: 5%`"},
		{"cache.yaml", "budget:\n  calls_per_day: 1,000", "2", "digits alone"},
		{"supplier.yaml", "offers: [json]", "1", `offers: "json"`},
		{"supplier.yaml", inSupplier + "  stock_words:\n    in_stock: ja, da", "5", "in_stock: [ja, da]"},
		{"supplier.yaml", woo + "   key: hush", "3", "`  key: …`"},
		{"supplier.yaml", woo + "  key: \"hush", "3", `key: "…"`},
		{"supplier.yaml", woo + "  key: [hush]", "3", `key: "…"`},
		{"supplier.yaml", woo + "  key hush", "3", "key: …"},
		{"supplier.yaml", woo + "hush", "3", "not a setting"},
		{"supplier.yaml", woo + "hush=hush", "3", "unknown key on this line"},
		{"supplier.yaml", "woocommerce: { match: sku key: hush }", "1", "a comma before it"},
		{"supplier.yaml", "woocommerce: { key: hush", "1", "woocommerce: {…}"},
		{"supplier.yaml", "woocommerce: { hush }", "1", "unknown key on this line"},
		{"supplier.yaml", inSupplier + "  headers: Bearer hush", "4", `headers: { Name: "value" }`},
	} {
		err := decode(c.file, []byte(c.content), defaultsOf(c.file))
		if said := fmt.Sprint(err); !strings.HasPrefix(said, c.file+":"+c.line+": ") || !strings.Contains(said, c.want) || strings.Contains(said, "hush") {
			t.Errorf("%q: got %v, want line %s and %q", c.content, err, c.line, c.want)
		}
		checkTranslated(t, err)
	}
}

// For random text: in proper quotes it is read unchanged, and unquoted it is either accepted or gets a correction that is.
func TestAnyTextIsAcceptedOrGetsAWorkingCorrection(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := strings.Split(`a|é|本|7| |: |:|#| # |'|"|\|[|]|{|}|,|-|&|*|!|%|@|>|?|“|”|’|name`, "|")
	for range 3000 {
		text := ""
		for range 1 + random.IntN(6) {
			text += pieces[random.IntN(len(pieces))]
		}
		for _, written := range []string{setting.Quote(text), "'" + strings.ReplaceAll(text, "'", "''") + "'"} {
			site := DefaultSite()
			err := decode("site.yaml", fmt.Appendf(nil, "about: %[1]s # note\nopening_hours: [%[1]s, %[1]s]\naddress:\n  %[1]s\nname: K", written), &site)
			if err != nil || site.About != text || site.Address != text || !reflect.DeepEqual(site.OpeningHours, []string{text, text}) {
				t.Fatalf("%s gives %+v, %v", written, site, err)
			}
		}
		site := DefaultSite()
		err := decode("site.yaml", []byte("about: "+text+"\nname: K"), &site)
		if err != nil && strings.ContainsAny(strings.TrimSpace(text)[:1], "[{") {
			continue // a list or keys, which may have a second fault
		} else if _, corrected, ok := strings.Cut(fmt.Sprint(err), "write it as: "); ok {
			err = decode("site.yaml", []byte(corrected+"\nname: K"), &site)
		}
		if err != nil || site.Name != "K" {
			t.Fatalf("%q gives %+v, %v", text, site, err)
		}
	}
}

func FuzzSettingsFile(f *testing.F) {
	for _, cases := range typedFiles {
		for _, c := range cases {
			f.Add(c[0])
			f.Add(c[1])
		}
	}
	placed := regexp.MustCompile(`^\w+\.yaml:\d+: `)
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			return // readText lets none through
		}
		for file := range typedFiles {
			if normalised, _, _ := normalise(text, schemaOf(defaultsOf(file))); strings.Count(normalised, "\n") != strings.Count(text, "\n") {
				t.Errorf("the lines of %q are renumbered in %q", text, normalised)
			}
			if err := decode(file, []byte(text), defaultsOf(file)); err != nil && !placed.MatchString(err.Error()) {
				t.Errorf("%q gives an error with no line: %v", text, err)
			}
		}
	})
}
