package admin

import (
	"slices"

	"shelftalker/app/settings"
)

// This file lays out the settings' forms by their declarations.

func fieldsIn(prefix, panel string) []settings.Field {
	return slices.DeleteFunc(settings.Fields(prefix), func(field settings.Field) bool { return field.Declared.Panel != panel })
}

// panelsUnder lists the panels that have a field whose key starts with prefix, in order.
func panelsUnder(prefix string) (panels []string) {
	for _, field := range settings.Fields(prefix) {
		if !slices.Contains(panels, field.Declared.Panel) {
			panels = append(panels, field.Declared.Panel)
		}
	}
	return panels
}

// run is neighbouring fields of one width.
type run struct {
	keys   []string
	halves bool
}

func runsOf(fields []settings.Field) (runs []run) {
	for i, field := range fields {
		if i == 0 || field.Declared.Half != fields[i-1].Declared.Half {
			runs = append(runs, run{halves: field.Declared.Half})
		}
		last := &runs[len(runs)-1]
		last.keys = append(last.keys, field.Key)
	}
	return runs
}
