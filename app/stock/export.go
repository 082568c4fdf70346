package stock

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/internal/tabular"
	"shelftalker/app/models"
	"shelftalker/lang"
)

// Export writes the whole stock as CSV that Import reads back, and returns the number of books. The prices and
// quantities are the till's, and the titles are those that the site shows.
func (im *Importer) Export(ctx context.Context, to io.Writer) (count int, err error) {
	if err := im.finish(ctx, nil); err != nil {
		return 0, err
	}
	out := csv.NewWriter(to)
	// The header is the same in every language, because programs read it.
	_ = out.Write([]string{"isbn", "title", "authors", "price", "currency", "quantity", "section"}) // out.Error reports it
	for items, err := range im.Store.StockItems(ctx) {
		if err != nil {
			return count, err
		}
		isbns := make([]book.ISBN, len(items))
		for i := range items {
			isbns[i] = items[i].ISBN
		}
		books, err := im.Store.Books(ctx, isbns)
		if err != nil {
			return count, err
		}
		for _, item := range items {
			details := item.Details()
			if b := books[item.ISBN]; b != nil {
				details = b.Copy().Details
			}
			if err := out.Write(exportRow(item, details)); err != nil {
				return count, err
			}
		}
		count += len(items)
	}
	out.Flush()
	return count, out.Error()
}

func exportRow(item models.StockItem, details book.Details) []string {
	quantity := ""
	if item.Stock == book.SoldOut || item.Quantity > 0 {
		quantity = strconv.Itoa(item.Quantity)
	}
	return []string{
		string(item.ISBN), tabular.EscapeFormula(details.Title), tabular.EscapeFormula(strings.Join(details.Authors, "; ")),
		lang.Decimal(item.Price), item.Price.Currency, quantity, tabular.EscapeFormula(item.Section),
	}
}
