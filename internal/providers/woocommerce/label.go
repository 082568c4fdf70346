package woocommerce

import (
	"cmp"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
)

// label reads what the shop has written about a product, or about a variation and its parent.
func (s *source) label(product, parent gjson.Result) provider.Label {
	inherited := func(key string) string { return cmp.Or(parse.Scalar(product.Get(key)), parse.Scalar(parent.Get(key))) }
	whole := product
	if parent.Exists() {
		whole = parent
	}
	label := provider.Label{
		Codes:      []string{inherited(s.isbnField)},
		OtherCode:  inherited(s.otherField),
		Options:    chosenOptions(product),
		Title:      cmp.Or(parse.Scalar(parent.Get("name")), parse.Scalar(product.Get("name"))),
		Choices:    choiceOptions(parent),
		Attributes: attributes(whole),
	}
	for _, category := range whole.Get("categories").Array() {
		label.Sections = append(label.Sections, parse.Section(category))
	}
	return label
}

// chosenOptions returns a variation's options. The Store API has them in one text, as in "Format: Hardback, Condition: Good, foxed".
func chosenOptions(variation gjson.Result) (options provider.OptionList) {
	for part := range strings.SplitSeq(variation.Get("variation").Str, ", ") {
		name, value, named := strings.Cut(part, ": ")
		if named {
			options = append(options, provider.NewOption(name, value))
		} else if last := len(options) - 1; last >= 0 {
			options[last] = provider.NewOption(options[last].Name, options[last].Value+", "+part)
		}
	}
	for _, attribute := range variation.Get("attributes").Array() {
		if attribute.Get("option").Exists() {
			options = append(options, provider.NewOption(attribute.Get("name").Str, parse.Scalar(attribute.Get("option"))))
		}
	}
	return options
}

// choiceOptions returns every value of the attributes that a product's variations differ in.
func choiceOptions(product gjson.Result) (options provider.OptionList) {
	for _, attribute := range product.Get("attributes").Array() {
		if attribute.Get("variation").Bool() {
			options = append(options, valuesOf(attribute)...)
		}
	}
	return options
}

// attributes returns a product's attributes that have one value, which therefore holds for all its variations.
func attributes(product gjson.Result) (options provider.OptionList) {
	for _, attribute := range product.Get("attributes").Array() {
		values := valuesOf(attribute)
		if len(values) == 1 {
			options = append(options, values...)
		}
	}
	return options
}

func valuesOf(attribute gjson.Result) (options provider.OptionList) {
	for _, value := range attribute.Get("options").Array() {
		options = append(options, provider.NewOption(attribute.Get("name").Str, parse.Scalar(value)))
	}
	return options
}
