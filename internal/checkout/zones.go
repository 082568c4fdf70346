package checkout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// MaxZones is the most zones of postage. public/css/checkout.css has a rule for each total that the basket may show.
const MaxZones = 10

// Zone is some countries, and the postage to them.
type Zone struct {
	Countries []string // as ISO codes, without those of the zones before it
	Rate
}

// TypedZone is a Zone as the shop wrote it.
type TypedZone struct {
	Countries []string `yaml:"countries"`
	First     string   `yaml:"first"`
	Further   string   `yaml:"further"`
	FreeFrom  string   `yaml:"free_from"`
}

// Zones is the setting "postage".
type Zones []TypedZone

// cellSeparator is between the four parts of a zone, in the text that the admin saves.
const cellSeparator = "|"

// Text implements setting.Table.
func (z *Zones) Text() string {
	lines := make([]string, len(*z))
	for i, zone := range *z {
		cells := []string{strings.Join(zone.Countries, ", "), zone.First, zone.Further, zone.FreeFrom}
		for j := range cells {
			cells[j] = strings.ReplaceAll(cells[j], cellSeparator, ",")
		}
		lines[i] = strings.Join(cells, cellSeparator)
	}
	return strings.Join(lines, "\n")
}

// SetText implements setting.Table. It passes over empty rows, and leaves checking to Settings.CheckValues.
func (z *Zones) SetText(text string) {
	*z = nil
	for line := range strings.Lines(text) {
		cells := append(strings.Split(line, cellSeparator), "", "", "")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if strings.Join(cells, "") != "" {
			*z = append(*z, TypedZone{Countries: []string{cells[0]}, First: cells[1], Further: cells[2], FreeFrom: cells[3]})
		}
	}
}

func (z Zones) read(currency string) (zones []Zone, err error) {
	if len(z) > MaxZones {
		return nil, setting.KeyError(PathPostage, lang.M("checkout_error.many_zones", "Limit", MaxZones))
	}
	var served []string
	for i, typed := range z {
		zone, err := typed.read(currency)
		zone.Countries = slices.DeleteFunc(zone.Countries, func(country string) bool { return slices.Contains(served, country) })
		if err == nil && len(zone.Countries) == 0 {
			err = lang.Error("checkout_error.zone_unused")
		}
		if err != nil {
			return nil, setting.KeyError(fmt.Sprintf("%s[%d]", PathPostage, i), lang.M("checkout_error.in_zone", "Number", i+1, "Reason", err))
		}
		served = append(served, zone.Countries...)
		zones = append(zones, zone)
	}
	return zones, nil
}

func (z TypedZone) read(currency string) (zone Zone, err error) {
	zone.Countries, err = parseCountries(strings.Join(z.Countries, ","))
	amount := func(typed string) int64 {
		price, priceErr := parse.Price(cmp.Or(strings.TrimSpace(typed), "0"), currency)
		if priceErr != nil {
			err = cmp.Or(err, lang.Error("checkout_error.amount", "Value", setting.Escaped(typed), "Reason", priceErr))
		}
		return price.Minor
	}
	zone.Rate = Rate{First: amount(z.First), Further: amount(z.Further), FreeFrom: amount(z.FreeFrom)}
	switch {
	case err != nil:
	case strings.TrimSpace(z.First) == "":
		err = lang.Error("checkout_error.no_first")
	case strings.TrimSpace(z.FreeFrom) != "" && zone.FreeFrom == 0: // "always free" or "never free"?
		err = lang.Error("checkout_error.free_from_zero")
	}
	return zone, err
}
