package checkout

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"shelftalker/app/words"
	"shelftalker/internal/contact"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

const (
	europeanUnion = "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK"
	// withPostcodes are the countries in which a parcel is known to need one. Elsewhere it may be left out.
	withPostcodes = "AT AU BE BG BR CA CH CY CZ DE DK EE ES FI FR GB GR HR HU IN IS IT JP LI LT LU LV MT NL NO NZ PL PT RO SE SI SK US"
)

// CountryName writes an ISO code in a language. It returns the code if it knows no name.
func CountryName(code, languageTag string) string {
	region, err := language.ParseRegion(code)
	names := display.Regions(language.Make(languageTag))
	if err != nil || names == nil || names.Name(region) == "" {
		return code
	}
	return names.Name(region)
}

// countriesByName has the codes that each way of writing a country, or a group of them, stands for. Its keys are folded.
var countriesByName = sync.OnceValue(func() map[string][]string {
	byName := map[string][]string{}
	var all []string
	for first := 'A'; first <= 'Z'; first++ {
		for second := 'A'; second <= 'Z'; second++ {
			code := string([]rune{first, second})
			if !contact.IsCountry(code) {
				continue
			}
			all = append(all, code)
			byName[words.Fold(code)] = []string{code}
			for _, tag := range lang.Languages() {
				byName[words.Fold(CountryName(code, tag))] = []string{code}
			}
		}
	}
	union := strings.Fields(europeanUnion)
	maps.Copy(byName, map[string][]string{
		"uk": {"GB"}, "great britain": {"GB"}, "usa": {"US"},
		"eu": union, "ue": union, "european union": union, "union europeenne": union, words.Fold("Europäische Union"): union,
		"*": all, "world": all, "monde": all, "welt": all, "rest of the world": all, "rest of world": all,
	})
	return byName
})

// parseCountries reads codes, names, "EU" and "world", with commas between them. Codes may have only spaces.
func parseCountries(typed string) (codes []string, err error) {
	lookUp := func(name string) []string {
		if name == "*" {
			return countriesByName()[name]
		}
		return countriesByName()[words.Fold(name)]
	}
	for item := range strings.FieldsFuncSeq(typed, func(r rune) bool { return r == ',' || r == ';' }) {
		item = strings.TrimSpace(item)
		names := []string{item}
		if lookUp(item) == nil && item == strings.ToUpper(item) { // not "Northern Ireland", which is not in Ireland's zone
			names = strings.Fields(item)
		}
		for _, name := range names {
			if lookUp(name) == nil {
				return nil, lang.Error("checkout_error.country", "Value", setting.Escaped(words.Head(item, 60)))
			}
			codes = append(codes, lookUp(name)...)
		}
	}
	if len(codes) == 0 {
		return nil, lang.Error("checkout_error.no_country")
	}
	slices.Sort(codes)
	return slices.Compact(codes), nil
}
