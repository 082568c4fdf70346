package admin

import (
	"cmp"
	"context"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
)

// scannedListing returns the listing whose code, SKU or barcode some text is. It returns "" for an ISBN, and for any other text.
func (a *Controller) scannedListing(ctx context.Context, text string) (book.ISBN, error) {
	key, err := listings.ParseKey(text)
	if err == nil && !listings.IsCode(key) || len(text) < minScanned || !strings.ContainsAny(text, "0123456789") {
		return "", nil
	}
	keys, err := a.Store.OrderStore().Scanned(ctx, cmp.Or(string(key), text))
	return cmp.Or(keys...), err
}

// minScanned keeps a title such as 1984 from being taken for a SKU.
const minScanned = 5

// withScansResolved replaces each line of a list of books that is a till's own barcode by its listing's key.
func (a *Controller) withScansResolved(ctx context.Context, text string) (string, error) {
	lines := strings.Split(text, "\n")
	for i, line := range lines[:min(len(lines), 4*orders.MaxBooks)] {
		key, err := a.scannedListing(ctx, strings.TrimSpace(line))
		if err != nil {
			return "", err
		}
		lines[i] = cmp.Or(string(key), line)
	}
	return strings.Join(lines, "\n"), nil
}
