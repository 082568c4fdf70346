package shops

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

func shopify(request gjson.Result, products []Product) Reply {
	var reply Reply
	filter := request.Get("variables.q").Str
	field, value, _ := strings.Cut(filter, ":")
	if field == "barcode" {
		reply.Codes = strings.Split(value, " OR barcode:")
	}
	variants, listed := []object{}, []object{}
	for _, p := range products {
		if !shopifyMatches(p, field, value) {
			continue
		}
		var own []object
		for _, v := range p.Variants {
			firstWord, _, _ := strings.Cut(v.Code, "-") // the filter is a text search
			if field != "barcode" || slices.Contains(reply.Codes, firstWord) {
				own = append(own, shopifyVariant(p, v))
			}
		}
		product := shopifyProduct(p)
		product["variants"] = object{"nodes": own}
		variants = append(variants, own...)
		listed = append(listed, product)
	}
	data := object{"shop": object{"currencyCode": "EUR", "taxesIncluded": true}}
	for list, nodes := range map[string][]object{"productVariants": variants, "products": listed} {
		if strings.Contains(request.Get("query").Str, list+"(") {
			data[list] = object{"nodes": nodes, "pageInfo": object{"hasNextPage": false}}
		}
	}
	reply.Body = object{"data": data}
	return reply
}

func shopifyMatches(p Product, field, value string) bool {
	switch field {
	case "barcode":
		return true
	case "product_ids":
		return slices.Contains(strings.Split(value, ","), fmt.Sprint(p.ID))
	case "updated_at":
		return p.changedAfter(strings.Trim(value, ">'"))
	}
	return p.hasInTitle(field)
}

func shopifyProduct(p Product) object {
	values := []string{"Default Title"}
	if p.offersChoice() {
		values = p.names()
	}
	return object{
		"id": fmt.Sprint("gid://shopify/Product/", p.ID), "status": "ACTIVE", "title": p.Title, "descriptionHtml": p.Description,
		"productType": p.Section, "onlineStoreUrl": fmt.Sprint("https://shop.example/product/", p.ID), "updatedAt": p.stamp(),
		"hasOnlyDefaultVariant": !p.offersChoice(), "options": []object{{"name": "Title", "values": values}},
	}
}

func shopifyVariant(p Product, v Variant) object {
	return object{
		"id": fmt.Sprint("gid://shopify/ProductVariant/", v.ID), "barcode": v.Code, "price": v.Price, "updatedAt": p.stamp(),
		"selectedOptions":  []object{{"name": "Title", "value": cmp.Or(v.Name, "Default Title")}},
		"availableForSale": v.Count > 0, "inventoryQuantity": v.Count, "inventoryPolicy": "DENY",
		"inventoryItem": object{"id": fmt.Sprint("gid://shopify/InventoryItem/", v.ID), "tracked": true}, "product": shopifyProduct(p),
	}
}
