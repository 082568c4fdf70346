package bookapi

import "fmt"

// shopifyBarcodesSince is the first API version that shows all of a variant's barcodes. Versions sort as text.
const shopifyBarcodesSince = "2026-10"

const (
	shopifyVariantFields = `sku price availableForSale inventoryQuantity inventoryPolicy inventoryItem { id tracked }`
	shopifyProductFields = `id status title descriptionHtml onlineStoreUrl featuredMedia { preview { image { url } } }`
)

// A query may cost 1,000 points, and nested lists multiply, so the sizes below keep it under that many objects.

func shopifyLookUp(allBarcodes bool) string {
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
	}`, variants, barcodes, shopifyVariantFields, shopifyProductFields)
}

func shopifySearch(allBarcodes bool) string {
	barcodes := "barcode"
	if allBarcodes {
		barcodes = "barcodes(first: 4) { nodes { value } }"
	}
	return fmt.Sprintf(`query ($q: String!) {
		shop { currencyCode }
		products(query: $q, first: 20) {
			nodes { %s variants(first: 5) { nodes { %s %s } } }
		}
	}`, shopifyProductFields, barcodes, shopifyVariantFields)
}
