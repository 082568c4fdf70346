package square

import (
	"cmp"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
)

// variation is one variation of an item, and the book that it is a listing of.
type variation struct {
	object, item gjson.Result
	label        provider.Label
	isbn         book.ISBN // "" if no look-up would lead to it
}

// variations returns those that were asked for, and the other listings of their books in the same items. An item comes with all its
// variations, so those cost no request.
func (s *source) variations(found *catalog) []variation {
	var itemIDs []string
	asked := map[string][]gjson.Result{} // by item
	for _, object := range found.variations {
		id := found.itemID(object)
		if asked[id] == nil {
			itemIDs = append(itemIDs, id)
		}
		asked[id] = append(asked[id], object)
	}
	var all []variation
	for _, id := range itemIDs {
		all = append(all, s.variationsOf(found.byID[id], asked[id])...)
	}
	return all
}

func (s *source) variationsOf(item gjson.Result, asked []gjson.Result) []variation {
	var objects []gjson.Result
	seen := map[string]bool{}
	addNew := func(more []gjson.Result) {
		for _, object := range more {
			if !seen[idOf(object)] {
				objects = append(objects, object)
			}
			seen[idOf(object)] = true
		}
	}
	addNew(asked)
	askedCount := len(objects)
	addNew(item.Get("item_data.variations").Array())

	labels := s.labels(item, objects)
	var variations []variation
	for i, isbns := range provider.BooksOf(labels) {
		v := variation{object: objects[i], item: item, label: labels[i], isbn: cmp.Or(isbns...)}
		isSibling := func(other variation) bool { return v.isbn != "" && other.isbn == v.isbn }
		if i < askedCount || slices.ContainsFunc(variations, isSibling) {
			variations = append(variations, v)
		}
	}
	return variations
}

// labels leaves out the item's category. A look-up does not bring its name, and so would disagree with a page. It needs no options,
// because Square makes a variation's name of their values.
func (s *source) labels(item gjson.Result, objects []gjson.Result) []provider.Label {
	title := item.Get("item_data.name").Str
	names := make(provider.OptionList, len(objects))
	labels := make([]provider.Label, len(objects))
	for i, object := range objects {
		if object.Get("is_deleted").Bool() {
			continue
		}
		names[i] = provider.NewOption("", object.Get("item_variation_data.name").Str)
		labels[i] = provider.Label{
			Codes: []string{codeOf(object, s.isbnField)}, OtherCode: codeOf(object, s.otherField), Options: names[i : i+1], Title: title, Choices: names,
		}
	}
	return labels
}

func (v variation) isOnSale(at location) bool {
	deleted := v.object.Get("is_deleted").Bool() || v.item.Get("is_deleted").Bool()
	withdrawn := v.item.Get("item_data.is_archived").Bool() || v.object.Get("item_variation_data.sellable").Type == gjson.False
	return !deleted && !withdrawn && at.has(v.object) && at.has(v.item)
}

func (v variation) imageID() string {
	return cmp.Or(v.object.Get("item_variation_data.image_ids.0").Str, v.item.Get("item_data.image_ids.0").Str)
}
