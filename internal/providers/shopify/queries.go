package shopify

import "fmt"

// allBarcodesVersion is the first API version that returns all of a variant's barcodes. Versions can be compared as strings.
const allBarcodesVersion = "2026-10"

const (
	variantFields = `sku price taxable availableForSale inventoryQuantity inventoryPolicy inventoryItem { id tracked }`
	productFields = `id status title descriptionHtml onlineStoreUrl featuredMedia { preview { image { url } } }`
)

// Shopify limits a query to 1,000 cost points. The sizes of nested lists multiply, so those below keep each query under
// 1,000 objects.

func lookUpQuery(allBarcodes bool) string {
	variants, barcodes := 50, "barcode"
	if allBarcodes {
		variants, barcodes = 25, "barcodes(first: 20) { nodes { value } }" // a variant has at most 20
	}
	return fmt.Sprintf(`query ($q: String!, $after: String) {
		shop { currencyCode taxesIncluded }
		productVariants(query: $q, first: %d, after: $after) {
			pageInfo { hasNextPage endCursor }
			nodes { %s %s product { %s } }
		}
	}`, variants, barcodes, variantFields, productFields)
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
			nodes { id updatedAt %s %s product { productType %s } }
		}
		%s
	}`, parameter, variants, firstBarcodes(allBarcodes), variantFields, productFields, more)
}

func searchQuery(allBarcodes bool) string {
	return fmt.Sprintf(`query ($q: String!) {
		shop { currencyCode taxesIncluded }
		products(query: $q, first: 20) {
			nodes { %s variants(first: 5) { nodes { %s %s } } }
		}
	}`, productFields, firstBarcodes(allBarcodes), variantFields)
}
