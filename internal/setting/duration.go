package setting

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/goccy/go-yaml/ast"

	"shelftalker/lang"
)

// Duration is a length of time written as 45s, 1.5h or 1d12h. For expire_after, sweep_after and poll_changes, zero is "off".
type Duration time.Duration

// Day is always 24 hours, even when the clocks change.
const Day = 24 * time.Hour

const maxDuration = 3650 * Day

type unit struct {
	symbol, name string
	length       time.Duration
}

// units runs from days down to milliseconds, and a duration is written in the first that divides it exactly. Weeks come
// last, so they are read but never written.
var units = []unit{
	{"d", "day", Day}, {"h", "hour", time.Hour}, {"m", "minute", time.Minute},
	{"s", "second", time.Second}, {"ms", "millisecond", time.Millisecond}, {"w", "week", 7 * Day},
}

var durationPart = regexp.MustCompile(`^(\d+(?:\.\d+)?)\s*(ms|s|m|h|d|w)\s*`)

// monthsOrMinutes matches 1M to 12M. Other programs use a capital M for months, so these are ambiguous.
var monthsOrMinutes = regexp.MustCompile(`^([1-9]|1[0-2])\s*M$`)

func parseDuration(text string) (Duration, error) {
	if text == "0" {
		return 0, nil
	}
	total := 0.0
	for rest := strings.ToLower(text); ; {
		part := durationPart.FindStringSubmatch(rest)
		if part == nil {
			return 0, lang.Error("settings_value.not_duration", "Value", Escaped(text))
		}
		number, _ := strconv.ParseFloat(part[1], 64) // the pattern admits only numbers
		for _, u := range units {
			if u.symbol == part[2] {
				total += number * float64(u.length)
			}
		}
		rest = rest[len(part[0]):]
		if rest == "" {
			break
		}
	}
	if total > float64(maxDuration) {
		return 0, lang.Error("settings_value.long_duration", "Value", Escaped(text))
	}
	return Duration(total), nil
}

// UnmarshalYAML implements yaml.NodeUnmarshaler.
func (d *Duration) UnmarshalYAML(node ast.Node) error {
	// Only these keys can be off. For the others, zero would mean "always", which is the opposite.
	canBeOff := slices.Contains([]string{"$.expire_after", "$.sweep_after", "$.poll_changes"}, node.GetPath())
	if canBeOff && MeansOff(node.GetToken().Value) {
		*d = 0
		return nil
	}
	isWait := slices.Contains([]string{"$.max_wait", "$.timeout"}, node.GetPath())
	if found := monthsOrMinutes.FindStringSubmatch(node.GetToken().Value); found != nil && !isWait {
		count, _ := strconv.Atoi(found[1]) // the pattern admits only numbers
		return LineError(node.GetToken().Position.Line,
			lang.M("settings_value.minutes_or_months", "Value", found[0], "Minutes", fmt.Sprintf("%dm", count), "Days", fmt.Sprintf("%dd", 30*count)))
	}
	return DecodeScalar(node, d, parseDuration)
}

// Std converts d to a time.Duration.
func (d Duration) Std() time.Duration { return time.Duration(d) }

func (d Duration) split() (int64, unit) {
	length := d.Std().Round(time.Millisecond)
	for _, u := range units {
		if length%u.length == 0 {
			return int64(length / u.length), u
		}
	}
	panic("setting: a whole number of milliseconds has no unit")
}

// String writes d as a settings file would.
func (d Duration) String() string {
	if d == 0 {
		return "0s"
	}
	count, u := d.split()
	return fmt.Sprintf("%d%s", count, u.symbol)
}

// Words writes d for an English sentence: "3 days".
func (d Duration) Words() string { return d.Message().Error() }

// Message is Words, for any language.
func (d Duration) Message() *lang.Message {
	count, u := d.split()
	return lang.M("duration."+u.name, "Count", count)
}
