package provider

import (
	"cmp"
	"slices"
	"strings"

	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/providers/parse"
)

// Option is a product's option or attribute with one value, such as Condition: Good. A variant's name is one without a Name.
type Option struct{ Name, Value string }

// NewOption returns an Option in plain text.
func NewOption(name, value string) Option {
	return Option{parse.OneLine(parse.PlainText(name)), parse.OneLine(parse.PlainText(value))}
}

// These are folded, and in the languages that package listings reads.
var (
	conditionNames = []string{
		"condition", "book condition", "item condition", "etat", "etat du livre", "zustand", "buchzustand", "artikelzustand", "erhaltungszustand",
		"condicion", "estado del libro", "condizione", "condizioni", "conditie", "condicao", "estado do livro",
	}
	yesWords = strings.Fields("yes true oui ja si sim")
)

func (o Option) isCondition() bool { return slices.Contains(conditionNames, words.Fold(o.Name)) }

func (o Option) traits() facts.Traits {
	switch {
	case slices.Contains(yesWords, words.Fold(o.Value)): // as in Signed: Yes
		return listings.ReadVariant(o.Name)
	case o.isCondition():
		return listings.ReadCondition(o.Value)
	}
	return listings.ReadVariant(o.Value)
}

// OptionList is some options of one product.
type OptionList []Option

// Traits returns all that the options say of a copy.
func (list OptionList) Traits() (traits facts.Traits) {
	for _, option := range list {
		traits = traits.With(option.traits())
	}
	return traits
}

// statedTraits is Traits for attributes, which are about anything. It takes no grade from one such as Publisher: Mint Editions.
func (list OptionList) statedTraits() facts.Traits {
	return slices.DeleteFunc(slices.Clone(list), func(o Option) bool { return !o.isCondition() && o.traits().Condition != "" }).Traits()
}

// sayNew reports that an option gives the condition as new, and does not merely leave it out.
func (list OptionList) sayNew() bool {
	return slices.ContainsFunc(list, func(o Option) bool {
		return listings.IsCondition(o.Value) && !listings.ReadCondition(o.Value).Special()
	})
}

func (list OptionList) format() (format string) {
	for _, option := range list {
		format = cmp.Or(format, listings.FormatIn(option.Value))
	}
	return format
}
