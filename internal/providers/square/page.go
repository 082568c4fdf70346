package square

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/provider"
)

// objectsOnPage keeps a page of items with long descriptions well under the limit on a reply.
const objectsOnPage = 200

// countsCursor starts a cursor into the changed counts. Any other cursor is one into the catalogue.
const countsCursor = "counts:"

// draft is a page whose listings are not yet joined into answers, since more may be read.
type draft struct {
	provider.Page
	listings provider.Listings
}

func (d draft) finish() provider.Page {
	d.Answers = d.listings.Answers()
	return d.Page
}

func (s *source) listPage(ctx context.Context, since time.Time, cursor string) (provider.Page, error) {
	page, err := s.catalogPage(ctx, since, cursor)
	return page.finish(), err
}

// catalogPage reads a page of all items or, with since, of those that have changed or been deleted.
func (s *source) catalogPage(ctx context.Context, since time.Time, cursor string) (draft, error) {
	request := object{"object_types": []string{"ITEM"}, "include_related_objects": true, "limit": objectsOnPage}
	if !since.IsZero() {
		request["begin_time"] = since.UTC().Format(time.RFC3339)
		request["include_deleted_objects"] = true
		request["object_types"] = []string{"ITEM", "ITEM_VARIATION"} // a deleted variation is no longer within its item
	}
	if cursor != "" {
		request["cursor"] = cursor
	}
	document, header, err := s.post(ctx, searchRoute, request)
	page := draft{Page: provider.NewPage(header)}
	if err != nil {
		return page, err
	}
	found := newCatalog()
	found.add(document)
	page.Next = document.Get("cursor").Str
	page.listings, page.GoneRefs, err = s.listings(ctx, found, nil)
	for _, object := range document.Get("objects").Array() {
		page.Count(object.Get("updated_at").Str)
		if object.Get("is_deleted").Bool() {
			page.GoneRefs = append(page.GoneRefs, refs(idOf(object))...)
		}
	}
	return page, err
}

// changesPage reads the catalogue's changes and then the changed counts, because a sale changes nothing in the catalogue.
// The last page of the one and the first of the other make one page.
func (s *source) changesPage(ctx context.Context, since time.Time, cursor string) (provider.Page, error) {
	var page draft
	cursor, inCounts := strings.CutPrefix(cursor, countsCursor)
	if !inCounts {
		var err error
		page, err = s.catalogPage(ctx, since, cursor)
		if err != nil || page.Next != "" {
			return page.finish(), err
		}
		cursor = ""
	}
	err := s.addChangedCounts(ctx, &page, since, cursor)
	return page.finish(), err
}

func (s *source) addChangedCounts(ctx context.Context, page *draft, since time.Time, cursor string) error {
	at, err := s.location.Get(ctx, location{})
	if err != nil {
		return err
	}
	request := at.countsRequest()
	request["updated_after"], request["limit"] = since.UTC().Format(time.RFC3339), objectsOnPage
	if cursor != "" {
		request["cursor"] = cursor
	}
	document, _, err := s.post(ctx, countsRoute, request)
	if err != nil {
		return err
	}
	if next := document.Get("cursor").Str; next != "" {
		page.Next = countsCursor + next
	}
	counts := map[string]gjson.Result{}
	at.readCounts(document, counts)
	if len(counts) == 0 {
		return nil
	}
	for _, count := range counts {
		page.Count(count.Get("calculated_at").Str)
	}
	// A count names only its variation, and says nothing of its price or whether it is tracked.
	document, _, err = s.post(ctx, retrieveRoute, object{"object_ids": slices.Sorted(maps.Keys(counts)), "include_related_objects": true})
	if err != nil {
		return err
	}
	found := newCatalog()
	found.add(document)
	listings, _, err := s.listings(ctx, found, counts)
	page.listings = append(page.listings, listings...)
	return err
}
