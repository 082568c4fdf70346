package setting

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"time"

	"shelftalker/lang"
)

// SetDefaults gives each setting in the struct that root points to its default.
func SetDefaults(root any) {
	for _, d := range Of(root) {
		if d.Default != "" {
			d.In(root).Set(d.parse(d.Default))
		}
	}
}

// parse reads a value in one of the setting's own tags. A mistake there is the programmer's, and every test finds it.
func (d Declaration) parse(text string) reflect.Value {
	value := reflect.New(d.typ).Elem()
	if err := d.set(value, text); err != nil {
		panic(fmt.Sprintf("setting: %s is declared with %q: %v", d.Path, text, err))
	}
	return value
}

// Check returns an error for the first of some settings that is outside its range or its choices.
func Check(root any, settings []Declaration) error {
	for _, d := range settings {
		if err := d.check(d.In(root)); err != nil {
			return err
		}
	}
	return nil
}

func (d Declaration) check(value reflect.Value) error {
	switch {
	case len(d.Choices) > 0:
		return CheckChoice(d.Path, value.String(), d.Choices...)
	case d.Min == "", d.Is("optional") && value.IsZero():
		return nil
	}
	number := asFloat(value)
	if number >= asFloat(d.parse(d.Min)) && number <= asFloat(d.parse(d.Max)) { // false for NaN
		return nil
	}
	return KeyError(d.Path, lang.M("settings_value.out_of_range", "Key", d.Path, "Min", d.Min, "Max", d.Max))
}

func asFloat(value reflect.Value) float64 {
	if value.CanFloat() {
		return value.Float()
	}
	return float64(value.Int())
}

// TypedRange is the range as the admin's form takes it: for a length of time, in whole days or seconds.
func (d Declaration) TypedRange() (lowest, highest string) {
	unit, isTime := map[Kind]time.Duration{Days: Day, Seconds: time.Second}[d.Kind]
	if !isTime {
		return d.Min, d.Max
	}
	inUnits := func(text string) float64 { return asFloat(d.parse(text)) / float64(unit) }
	return strconv.Itoa(int(math.Ceil(inUnits(d.Min)))), strconv.Itoa(int(inUnits(d.Max)))
}
