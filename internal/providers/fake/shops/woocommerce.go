package shops

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

func wooCommerce(route string, query url.Values, products []Product) Reply {
	reply := Reply{Header: http.Header{"X-Wp-Totalpages": {"1"}}}
	switch route {
	case "data/currencies/current":
		reply.Body = object{"code": "EUR"}
	case "products":
		if query.Has("sku") {
			reply.Codes = strings.Split(query.Get("sku"), ",")
		}
		reply.Body = wooProducts(query, reply.Codes, products)
	}
	for _, p := range products {
		if route == fmt.Sprintf("products/%d/variations", p.ID) {
			reply.Body = wooVariations(p)
		}
	}
	return reply
}

// wooProducts lists variations only in a look-up, and only those that have a SKU of their own.
func wooProducts(query url.Values, skus []string, products []Product) []object {
	found := []object{}
	for _, p := range products {
		included := !query.Has("include") || slices.Contains(strings.Split(query.Get("include"), ","), fmt.Sprint(p.ID))
		switch {
		case !included, !p.hasInTitle(query.Get("search")), !p.changedAfter(query.Get("modified_after") + "Z"):
		case skus == nil, slices.Contains(skus, wooSKU(p)):
			found = append(found, wooProduct(p))
		case wooSKU(p) == "":
			found = append(found, slices.DeleteFunc(wooVariations(p), func(v object) bool { return !slices.Contains(skus, fmt.Sprint(v["sku"])) })...)
		}
	}
	return found
}

// wooSKU returns the code that all a product's variants have, or "". WooCommerce allows a SKU only once, so they inherit that one.
func wooSKU(p Product) (sku string) {
	for i, v := range p.Variants {
		if i > 0 && v.Code != sku {
			return ""
		}
		sku = v.Code
	}
	return sku
}

func wooProduct(p Product) object {
	product := object{
		"id": p.ID, "type": "variable", "status": "publish", "name": p.Title, "description": p.Description, "sku": wooSKU(p),
		"permalink": fmt.Sprint("https://shop.example/product/", p.ID), "categories": []object{{"name": p.Section, "slug": "section"}},
		"date_modified_gmt": strings.TrimSuffix(p.stamp(), "Z"), "stock_status": "instock",
	}
	if p.offersChoice() {
		product["attributes"] = []object{{"name": "Copy", "variation": true, "options": p.names()}}
	} else {
		product["type"] = "simple"
		maps.Copy(product, wooOffer(p.Variants[0]))
	}
	return product
}

func wooVariations(p Product) []object {
	variations := []object{}
	for _, v := range p.Variants {
		variation := object{
			"parent_id": p.ID, "type": "variation", "status": "publish", "sku": v.Code, "attributes": []object{{"name": "Copy", "option": v.Name}},
			"permalink": fmt.Sprintf("https://shop.example/product/%d?attribute_copy=%s", p.ID, url.QueryEscape(v.Name)),
		}
		maps.Copy(variation, wooOffer(v))
		variations = append(variations, variation)
	}
	return variations
}

func wooOffer(v Variant) object {
	status := "instock"
	if v.Count < 1 {
		status = "outofstock"
	}
	return object{"id": v.ID, "price": v.Price, "manage_stock": true, "stock_quantity": v.Count, "stock_status": status, "backorders": "no"}
}
