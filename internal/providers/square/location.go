package square

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/words"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// location is the place whose prices and counts the site shows.
type location struct{ id, currency, country string }

// fetchLocation finds the location that the settings name, and returns how long to cache it.
func (s *source) fetchLocation(ctx context.Context, _ location) (location, time.Duration, error) {
	document, _, err := s.call(ctx, locationsRoute, provider.Request{Method: http.MethodGet})
	if err != nil {
		return location{}, 0, err
	} else if !document.Get("locations").IsArray() {
		return location{}, 0, parse.WithKeys(lang.Error("reply_error.no_list", "Key", "locations"), document)
	}
	wanted, inactive := s.settings.Location, false
	var matches []gjson.Result
	var choices []string
	for _, l := range document.Get("locations").Array() {
		id := l.Get("id").Str
		name := parse.OneLine(l.Get("name").Str)
		named := wanted == id || wanted != "" && words.Fold(wanted) == words.Fold(name)
		if l.Get("status").Str == "INACTIVE" {
			inactive = inactive || named
			continue
		}
		choices = append(choices, name+" ("+id+")")
		if named || wanted == "" {
			matches = append(matches, l)
		}
	}
	listed := strings.Join(choices, ", ")
	switch {
	case len(matches) == 1:
		return location{matches[0].Get("id").Str, matches[0].Get("currency").Str, matches[0].Get("country").Str}, time.Hour, nil
	case len(choices) == 0:
		err = lang.Error("square.no_locations")
	case len(matches) > 1:
		err = lang.Error("square.which_location", "Choices", listed)
	case inactive:
		err = lang.Error("square.inactive_location", "Name", wanted, "Choices", listed)
	default:
		err = lang.Error("square.unknown_location", "Name", wanted, "Choices", listed)
	}
	return location{}, 0, err
}

// has reports whether an item or a variation is sold at the location.
func (l location) has(object gjson.Result) bool {
	listedIn := func(key string) bool {
		return slices.ContainsFunc(object.Get(key).Array(), func(id gjson.Result) bool { return id.Str == l.id })
	}
	if object.Get("present_at_all_locations").Type == gjson.False {
		return listedIn("present_at_location_ids")
	}
	return !listedIn("absent_at_location_ids")
}

// override returns what a variation's data says of this location alone.
func (l location) override(data gjson.Result) gjson.Result {
	for _, override := range data.Get("location_overrides").Array() {
		if override.Get("location_id").Str == l.id {
			return override
		}
	}
	return gjson.Result{}
}

func (l location) countsRequest() object {
	return object{"location_ids": []string{l.id}, "states": []string{"IN_STOCK"}, "limit": maxLimit}
}

// readCounts adds a reply's counts of copies in stock at the location to counts, by variation.
func (l location) readCounts(document gjson.Result, counts map[string]gjson.Result) {
	for _, count := range document.Get("counts").Array() {
		if count.Get("location_id").Str == l.id && count.Get("state").Str == "IN_STOCK" {
			counts[count.Get("catalog_object_id").Str] = count
		}
	}
}
