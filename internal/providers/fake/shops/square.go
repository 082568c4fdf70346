package shops

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"
)

func square(route string, request gjson.Result, products []Product) Reply {
	codes := texts(request.Get("query.set_query.attribute_values"))
	switch {
	case route == "locations":
		return Reply{Body: object{"locations": []object{{"id": "HERE", "name": "High Street", "status": "ACTIVE", "currency": "EUR"}}}}
	case route == "inventory/counts/batch-retrieve":
		return Reply{Body: squareCounts(request, products)}
	case route == "catalog/batch-retrieve":
		ids := texts(request.Get("object_ids"))
		return Reply{Body: squareVariations(products, func(v Variant) bool { return slices.Contains(ids, fmt.Sprint(v.ID)) })}
	case route == "catalog/search" && codes != nil:
		return Reply{Body: squareVariations(products, func(v Variant) bool { return slices.Contains(codes, v.Code) }), Codes: codes}
	case route == "catalog/search":
		return Reply{Body: squareItems(request, products)}
	}
	return Reply{}
}

func texts(list gjson.Result) (all []string) {
	for _, value := range list.Array() {
		all = append(all, value.Str)
	}
	return all
}

func squareCounts(request gjson.Result, products []Product) object {
	ids := texts(request.Get("catalog_object_ids"))
	var counts []object
	for _, p := range products {
		for _, v := range p.Variants {
			id := fmt.Sprint(v.ID)
			if p.changedAfter(request.Get("updated_after").Str) && (ids == nil || slices.Contains(ids, id)) {
				counts = append(counts, object{
					"catalog_object_id": id, "location_id": "HERE", "state": "IN_STOCK", "quantity": fmt.Sprint(v.Count), "calculated_at": p.stamp(),
				})
			}
		}
	}
	return object{"counts": counts}
}

// squareVariations relates the variations' items, but not those items' categories: Square goes only one level deep.
func squareVariations(products []Product, matches func(Variant) bool) object {
	var variations, items []object
	for _, p := range products {
		for _, v := range p.Variants {
			if matches(v) {
				variations = append(variations, squareVariation(p, v))
			}
		}
		if slices.ContainsFunc(p.Variants, matches) {
			items = append(items, squareItem(p))
		}
	}
	return object{"objects": variations, "related_objects": items}
}

func squareItems(request gjson.Result, products []Product) object {
	var items, categories []object
	for _, p := range products {
		if p.changedAfter(request.Get("begin_time").Str) && p.hasInTitle(request.Get("query.text_query.keywords.0").Str) {
			items = append(items, squareItem(p))
			categories = append(categories, object{"type": "CATEGORY", "id": fmt.Sprint("CATEGORY", p.ID), "category_data": object{"name": p.Section}})
		}
	}
	return object{"objects": items, "related_objects": categories}
}

func squareItem(p Product) object {
	var variations []object
	for _, v := range p.Variants {
		variations = append(variations, squareVariation(p, v))
	}
	return object{"type": "ITEM", "id": fmt.Sprint("ITEM", p.ID), "updated_at": p.stamp(), "item_data": object{
		"name": p.Title, "description_html": p.Description, "categories": []object{{"id": fmt.Sprint("CATEGORY", p.ID)}}, "variations": variations,
	}}
}

func squareVariation(p Product, v Variant) object {
	data := object{"item_id": fmt.Sprint("ITEM", p.ID), "name": cmp.Or(v.Name, "Regular"), "upc": v.Code, "track_inventory": true}
	euros, err := strconv.ParseFloat(v.Price, 64)
	if err == nil {
		data["price_money"] = object{"amount": int64(math.Round(euros * 100)), "currency": "EUR"}
	}
	return object{"type": "ITEM_VARIATION", "id": fmt.Sprint(v.ID), "updated_at": p.stamp(), "item_variation_data": data}
}
