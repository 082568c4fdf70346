package stock

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// Export writes the whole stock as CSV that Import reads back, and returns the number of books. The prices and
// quantities are the till's or the source's, and the titles are those that the site shows.
func (im *Importer) Export(ctx context.Context, to io.Writer) (count int, err error) {
	if err := im.finish(ctx, nil); err != nil {
		return 0, err
	}
	out := csv.NewWriter(to)
	// The header is the same in every language, because programs read it.
	_ = out.Write([]string{"isbn", "title", "authors", "price", "currency", "quantity", "section"}) // out.Error reports it
	for after := book.ISBN(""); ; {
		isbns, err := im.Store.ISBNsAfter(ctx, after, exportPage)
		if err != nil || len(isbns) == 0 {
			out.Flush()
			return count, cmp.Or(err, out.Error())
		}
		after = isbns[len(isbns)-1]
		books, err := im.Store.Books(ctx, isbns)
		if err != nil {
			return count, err
		}
		for _, isbn := range isbns {
			// In a shop that uses a till's file, only its items are stock. The source's other books can merely be ordered.
			if b := books[isbn]; b != nil && (b.Item != nil || b.Synced != nil && !im.Store.StockState().InUse) {
				if err := out.Write(exportRow(b)); err != nil {
					return count, err
				}
				count++
			}
		}
	}
}

const exportPage = 1000

func exportRow(b *models.Book) []string {
	shown, offer := b.Copy(), b.Offer
	if b.Item != nil {
		offer = b.Item.Offer()
	}
	quantity := ""
	if offer.MustBeOrdered() || offer.Count > 0 || b.Item == nil && b.Missing {
		quantity = strconv.Itoa(offer.Count)
	}
	return []string{
		string(b.ISBN), tabular.EscapeFormula(shown.Title), tabular.EscapeFormula(strings.Join(shown.Authors, "; ")),
		lang.Decimal(offer.Price), offer.Price.Currency, quantity, tabular.EscapeFormula(shown.Section),
	}
}
