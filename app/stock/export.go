package stock

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

const exportPage = 1000

// The headers are the same in every language, because programs read them.
var (
	exportHeader    = []string{"isbn", "title", "authors", "price", "currency", "quantity", "section"}
	exportAllHeader = []string{"code", "isbn", "title", "authors", "price", "currency", "quantity", "section", "condition", "format", "release_date"}
)

// Export writes each ISBN of the stock, with its ordinary copies, as CSV that Import reads back. It returns the number of books. The
// prices and quantities are the till's or the source's, and the titles are those that the site shows.
func (im *Importer) Export(ctx context.Context, to io.Writer) (count int, err error) {
	return im.export(ctx, to, exportHeader, func(b *models.Book) []string {
		if listings.IsCode(b.ISBN) || !im.isStock(b) {
			return nil
		}
		return append([]string{string(b.ISBN)}, exportCells(ordinaryListing(b))...)
	})
}

// ExportAll is Export with a row for each listing, those that staff entered included.
func (im *Importer) ExportAll(ctx context.Context, to io.Writer) (count int, err error) {
	return im.export(ctx, to, exportAllHeader, func(b *models.Book) []string {
		if !im.isStock(b) && (!b.Correction.Listing.ByHand || !b.OnSite()) {
			return nil
		}
		c := b.Copy()
		return slices.Concat(
			[]string{string(b.ISBN), string(listings.ISBNOf(c))}, exportCells(b),
			[]string{tabular.EscapeFormula(conditionCell(b)), tabular.EscapeFormula(c.Format), c.ReleaseDay},
		)
	})
}

// export writes the row of each listing that has one.
func (im *Importer) export(ctx context.Context, to io.Writer, header []string, rowOf func(*models.Book) []string) (count int, err error) {
	if err := im.finish(ctx, nil); err != nil {
		return 0, err
	}
	out := csv.NewWriter(to)
	_ = out.Write(header) // out.Error reports it
	for after := book.ISBN(""); ; {
		keys, err := im.Store.ISBNsAfter(ctx, after, exportPage)
		if err != nil || len(keys) == 0 {
			out.Flush()
			return count, cmp.Or(err, out.Error())
		}
		after = keys[len(keys)-1]
		books, err := im.Store.Books(ctx, keys)
		if err != nil {
			return count, err
		}
		for _, key := range slices.Sorted(maps.Keys(books)) {
			row := rowOf(books[key])
			if row == nil {
				continue
			}
			if err := out.Write(row); err != nil {
				return count, err
			}
			count++
		}
	}
}

// isStock is true only of the till's items in a shop that uses a file. The source's other books can merely be ordered.
func (im *Importer) isStock(b *models.Book) bool {
	fromSource := b.Synced != nil || b.Listing.VariantID != "" && b.Listings()[0].Synced != nil
	return b.Item != nil || fromSource && !im.Store.StockState().InUse
}

func ownOffer(b *models.Book) book.Offer {
	switch {
	case b.Item != nil:
		return b.Item.Offer()
	case b.Correction.Listing.ByHand:
		offer := b.Correction.Offer
		offer.Count -= b.Collected
		if offer.Count <= 0 && b.Collected > 0 {
			offer.Stock, offer.Count = book.SoldOut, 0
		}
		return offer
	}
	return b.Offer
}

func ownTraits(b *models.Book) facts.Traits {
	return b.Correction.Listing.TraitsOr(cmp.Or(cmp.Or(b.Item, &models.StockItem{}).Listing.Traits, b.Listing.Traits))
}

// ordinaryListing returns the new copies of an ISBN or, if it has never had any, the cheapest in stock. That is the listing which
// is keyed by the ISBN, until it sells out while others keep their codes.
func ordinaryListing(b *models.Book) *models.Book {
	best := b
	for _, other := range b.Listings()[1:] {
		offer := ownOffer(other)
		if ownOffer(b).Stock != book.SoldOut || offer.Stock != book.InStock || other.Correction.Listing.ByHand {
			continue
		}
		if mayStandIn := ownTraits(b).Special() || !ownTraits(other).Special(); mayStandIn && (best == b || offer.Price.Minor < ownOffer(best).Price.Minor) {
			best = other
		}
	}
	return best
}

// exportCells returns the columns from title to section.
func exportCells(b *models.Book) []string {
	shown, offer := b.Copy(), ownOffer(b)
	quantity := ""
	if offer.MustBeOrdered() || offer.Count > 0 || b.Item == nil && b.Missing {
		quantity = strconv.Itoa(offer.Count)
	}
	return []string{
		tabular.EscapeFormula(shown.Title), tabular.EscapeFormula(strings.Join(shown.Authors, "; ")),
		lang.Decimal(offer.Price), offer.Price.Currency, quantity, tabular.EscapeFormula(shown.Section),
	}
}

// conditionCell is empty for a new copy, and otherwise what listings.ReadCondition reads back.
func conditionCell(b *models.Book) string {
	traits := ownTraits(b)
	cell := traits.Condition
	if traits.Used && !listings.ReadCondition(cell).Used {
		cell = strings.TrimSuffix("Used, "+cell, ", ")
	}
	if traits.Signed && !listings.SaysSigned(cell) {
		cell = strings.TrimPrefix(cell+", Signed", ", ")
	}
	return cell
}
