package provider_test

import (
	"testing"

	"shelftalker/app/book"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/providers/provider"
)

const emma = "9780141439587"

func options(namesAndValues ...string) (list provider.OptionList) {
	for i := 0; i < len(namesAndValues); i += 2 {
		list = append(list, provider.NewOption(namesAndValues[i], namesAndValues[i+1]))
	}
	return list
}

func TestTheTraitsOnALabel(t *testing.T) {
	type label = provider.Label
	used, signed, ordinary := facts.Traits{Used: true}, facts.Traits{Signed: true}, facts.Traits{}
	for name, c := range map[string]struct {
		label label
		want  facts.Traits
	}{
		"any words under Condition":     {label{Options: options("État", "Dos pass&eacute;")}, facts.Traits{Used: true, Condition: "Dos passé"}},
		"new under Condition":           {label{Options: options("Zustand", "Neu")}, ordinary},
		"any words under another name":  {label{Options: options("Cover", "Good Luck")}, ordinary},
		"yes under Signed":              {label{Options: options("Signed?", "Yes")}, signed},
		"no under Signed":               {label{Options: options("Signed", "No")}, ordinary},
		"yes under another name":        {label{Options: options("Gift wrap", "Yes")}, ordinary},
		"an attribute":                  {label{Attributes: options("Condition", "Fair")}, facts.Traits{Used: true, Condition: "Fair"}},
		"an attribute that is no grade": {label{Attributes: options("Colour", "Mint")}, ordinary},
		"a second section":              {label{Sections: []string{"Fiction", "Second-hand"}}, used},
		"new in a used section":         {label{Sections: []string{"Used"}, Options: options("", "New")}, ordinary},
		"a used product with grades":    {label{Title: "Emma (used)", Options: options("", "Regular"), Choices: options("", "Regular", "", "Like new")}, used},
		"not signed, where one can be":  {label{Title: "Emma (signed)", Options: options("Signed", "No"), Choices: options("Signed", "No", "Signed", "Yes")}, ordinary},
		"a mark in the other code":      {label{Codes: []string{emma}, OtherCode: emma + "S"}, facts.Traits{Marked: true}},
		"a shop's own suffix":           {label{Codes: []string{emma}, OtherCode: emma + "-BK"}, ordinary},
		"another book's mark":           {label{Codes: []string{emma}, OtherCode: "9780141439686-USED"}, ordinary},
	} {
		if got := c.label.Listing(emma, book.Details{}).Traits; got != c.want {
			t.Errorf("%s gave %+v; want %+v", name, got, c.want)
		}
	}
}
