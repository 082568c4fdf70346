package config

import (
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // the binary may run where there is no zone database
)

// maxZoneWords is the most words in a zone's name, as in America/North_Dakota/New_Salem.
const maxZoneWords = 5

var zoneWord = regexp.MustCompile(`[A-Za-z]+`)

// mixedCaseWords are the only words in the zone database that are not Capitalised, UPPER CASE or lower case.
var mixedCaseWords = []string{"BajaNorte", "BajaSur", "ComodRivadavia", "DeNoronha", "DumontDUrville", "EasterIsland", "McMurdo"}

// loadZone finds a time zone whatever its letter case, and returns its correct name too. Go cannot list the zones, so it
// tries every combination of cases for the name's words.
func loadZone(name string) (zone *time.Location, canonicalName string, err error) {
	zone, err = time.LoadLocation(name)
	if err == nil {
		return zone, name, nil
	}
	name = strings.ReplaceAll(name, " ", "_")
	words := zoneWord.FindAllStringIndex(name, -1)
	if len(words) > maxZoneWords {
		return nil, "", err
	}
	spellings := []string{name}
	for _, at := range words {
		var longer []string
		for _, word := range casesOf(name[at[0]:at[1]]) {
			for _, spelling := range spellings {
				longer = append(longer, spelling[:at[0]]+word+spelling[at[1]:])
			}
		}
		spellings = longer
	}
	for _, spelling := range spellings {
		if zone, err := time.LoadLocation(spelling); err == nil {
			return zone, spelling, nil
		}
	}
	return nil, "", err
}

func casesOf(word string) []string {
	if i := slices.IndexFunc(mixedCaseWords, func(mixed string) bool { return strings.EqualFold(mixed, word) }); i >= 0 {
		return mixedCaseWords[i : i+1]
	}
	lower := strings.ToLower(word)
	upper := strings.ToUpper(word)
	return []string{upper[:1] + lower[1:], upper, lower}
}
