package square

import (
	"cmp"
	"context"
	"maps"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// listings converts the variations that are books on sale at the location, and returns the refs of those that are not. It fetches
// the counts that known lacks.
func (s *source) listings(ctx context.Context, found *catalog, known map[string]gjson.Result) (all provider.Listings, gone []string, err error) {
	at, err := s.location.Get(ctx, location{})
	if err != nil {
		return nil, nil, err
	}
	var books []variation
	var uncounted []string
	for _, v := range s.variations(found) {
		id := idOf(v.object)
		switch written := v.label.Written(); {
		case !v.isOnSale(at), v.isbn == "" && len(written) == 0:
			gone = append(gone, refs(id)...)
		case v.isbn == "":
			all = append(all, provider.Unfindable(written[0]))
		default:
			books = append(books, v)
			if !known[id].Exists() {
				uncounted = append(uncounted, id)
			}
		}
	}
	counts, err := s.fetchCounts(ctx, at, uncounted)
	if err != nil {
		return nil, nil, err
	}
	maps.Copy(counts, known)
	covers := s.findCovers(ctx, found, books)
	for _, v := range books {
		listing := found.describe(v, covers[v.imageID()])
		listing.Book.Offer, listing.Err = s.offer(at, v.object, counts[listing.ID])
		if !v.item.Exists() {
			listing.Err = lang.Error("square.no_item") // it may be archived
		}
		listing.Book.Price, err = s.withTax(ctx, at, v.item.Get("item_data"), listing.Book.Price)
		if err != nil {
			return nil, nil, err
		}
		all = append(all, listing)
	}
	return all, gone, nil
}

// describe returns a listing without its offer.
func (c *catalog) describe(v variation, coverURL string) provider.Listing {
	data := v.item.Get("item_data")
	category := cmp.Or(data.Get("reporting_category.id").Str, data.Get("categories.0.id").Str, data.Get("category_id").Str)
	listing := v.label.Listing(v.isbn, book.Details{Description: cmp.Or(data.Get("description_html").Str, data.Get("description").Str), CoverURL: coverURL})
	listing.ID = idOf(v.object)
	listing.Refs = refs(listing.ID, idOf(v.item))
	listing.Section = parse.Section(c.byID[category].Get("category_data.name"))
	return listing
}
