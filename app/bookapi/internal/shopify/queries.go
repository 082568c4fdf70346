package shopify

import "fmt"

// allBarcodesVersion is the first API version that returns all of a variant's barcodes. Versions can be compared as strings.
const allBarcodesVersion = "2026-10"

const (
	variantFields = `sku price availableForSale inventoryQuantity inventoryPolicy inventoryItem { id tracked }`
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
		shop { currencyCode }
		productVariants(query: $q, first: %d, after: $after) {
			pageInfo { hasNextPage endCursor }
			nodes { %s %s product { %s } }
		}
	}`, variants, barcodes, variantFields, productFields)
}

func searchQuery(allBarcodes bool) string {
	barcodes := "barcode"
	if allBarcodes {
		barcodes = "barcodes(first: 4) { nodes { value } }"
	}
	return fmt.Sprintf(`query ($q: String!) {
		shop { currencyCode }
		products(query: $q, first: 20) {
			nodes { %s variants(first: 5) { nodes { %s %s } } }
		}
	}`, productFields, barcodes, variantFields)
}
