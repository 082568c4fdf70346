package shopify

import "fmt"

// allBarcodesVersion is the first API version that returns all of a variant's barcodes. Versions can be compared as strings.
const allBarcodesVersion = "2026-10"

const (
	variantFields = `id sku price taxable availableForSale inventoryQuantity inventoryPolicy inventoryItem { id tracked }`
	productFields = `id status title descriptionHtml onlineStoreUrl featuredMedia { preview { image { url } } }`
	// listingFields are all that a listing is made of, so that a look-up and a page agree. They are 8 objects, with the variant itself.
	listingFields = variantFields + ` selectedOptions { name value }
		product { productType hasOnlyDefaultVariant options { name values } ` + productFields + ` }`
)

// Shopify limits a query to 1,000 cost points. The sizes of nested lists multiply, so those below keep each query under
// 1,000 objects. The largest is a page of the feed: 60 variants of 8 objects, each with 4 barcodes and 2 points for their list, and 50
// products make about 900.

func lookUpQuery(allBarcodes bool) string {
	variants, barcodes := 50, "barcode"
	if allBarcodes {
		variants, barcodes = 25, "barcodes(first: 20) { nodes { value } }" // a variant has at most 20
	}
	return fmt.Sprintf(`query ($q: String!, $after: String) {
		shop { currencyCode taxesIncluded }
		productVariants(query: $q, first: %d, after: $after) {
			pageInfo { hasNextPage endCursor }
			nodes { %s %s }
		}
	}`, variants, barcodes, listingFields)
}

// firstBarcodes asks for as many barcodes as a long list can afford.
func firstBarcodes(allBarcodes bool) string {
	if allBarcodes {
		return "barcodes(first: 4) { nodes { value } }"
	}
	return "barcode"
}

// pageQuery lists the variants that match $q. With products, it also lists the products that do.
func pageQuery(allBarcodes, products bool) string {
	variants, parameter, more := 100, "", ""
	if allBarcodes {
		variants = 60
	}
	if products {
		parameter = ", $productsAfter: String"
		more = `products(query: $q, first: 50, after: $productsAfter) {
			pageInfo { hasNextPage endCursor }
			nodes { id updatedAt hasOnlyDefaultVariant }
		}`
	}
	return fmt.Sprintf(`query ($q: String, $after: String%s) {
		shop { currencyCode taxesIncluded }
		productVariants(query: $q, first: %d, after: $after) {
			pageInfo { hasNextPage endCursor }
			nodes { updatedAt %s %s }
		}
		%s
	}`, parameter, variants, firstBarcodes(allBarcodes), listingFields, more)
}

func searchQuery(allBarcodes bool) string {
	return fmt.Sprintf(`query ($q: String!) {
		shop { currencyCode taxesIncluded }
		products(query: $q, first: 20) {
			nodes { %s variants(first: 5) { nodes { title %s %s } } }
		}
	}`, productFields, firstBarcodes(allBarcodes), variantFields)
}
