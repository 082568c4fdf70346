package square

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"sync"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// catalog holds the objects of some replies.
type catalog struct {
	variations []gjson.Result          // those that were asked for, by themselves or within their items
	byID       map[string]gjson.Result // items, images and categories
	itemIDs    map[string]string       // by variation, where it came within its item
}

func newCatalog() *catalog {
	return &catalog{byID: map[string]gjson.Result{}, itemIDs: map[string]string{}}
}

func idOf(object gjson.Result) string { return object.Get("id").Str }

func (c *catalog) add(document gjson.Result) {
	for _, related := range document.Get("related_objects").Array() {
		c.byID[idOf(related)] = related
	}
	for _, object := range document.Get("objects").Array() {
		c.byID[idOf(object)] = object
		if object.Get("type").Str == "ITEM_VARIATION" {
			c.variations = append(c.variations, object)
		}
		for _, variation := range object.Get("item_data.variations").Array() {
			c.variations = append(c.variations, variation)
			c.itemIDs[idOf(variation)] = idOf(object)
		}
	}
}

func (c *catalog) item(variation gjson.Result) gjson.Result {
	return c.byID[cmp.Or(c.itemIDs[idOf(variation)], variation.Get("item_variation_data.item_id").Str)]
}

func (c *catalog) imageID(variation gjson.Result) string {
	return cmp.Or(variation.Get("item_variation_data.image_ids.0").Str, c.item(variation).Get("item_data.image_ids.0").Str)
}

var validID = regexp.MustCompile(`^[\w-]{1,40}$`)

// refs names objects as Answer.Refs does. Square's ids are unique among all types of object.
func refs(ids ...string) (named []string) {
	for _, id := range ids {
		if validID.MatchString(id) {
			named = append(named, "square:"+id)
		}
	}
	slices.Sort(named) // as Answers.Add leaves them
	return named
}

// answers converts the variations that are books on sale at the location, and returns the refs of the books that are not.
// It fetches their counts unless they are given.
func (s *source) answers(ctx context.Context, found *catalog, counts map[string]gjson.Result) (provider.Answers, []string, error) {
	answers := provider.Answers{}
	at, err := s.location.Get(ctx, location{})
	if err != nil {
		return answers, nil, err
	}
	var ids, gone []string
	onSale := slices.DeleteFunc(slices.Clone(found.variations), func(variation gjson.Result) bool {
		item := found.item(variation)
		withdrawn := variation.Get("is_deleted").Bool() || item.Get("is_deleted").Bool() || item.Get("item_data.is_archived").Bool() ||
			variation.Get("item_variation_data.sellable").Type == gjson.False || !at.has(variation) || !at.has(item) || s.isbnOf(variation) == ""
		if withdrawn {
			gone = append(gone, refs(idOf(variation))...)
		} else {
			ids = append(ids, idOf(variation))
		}
		return withdrawn
	})
	if counts == nil {
		counts, err = s.fetchCounts(ctx, at, ids)
		if err != nil {
			return answers, nil, err
		}
	}
	covers := s.findCovers(ctx, found, onSale)
	for _, variation := range onSale {
		item := found.item(variation)
		data := item.Get("item_data")
		category := cmp.Or(data.Get("reporting_category.id").Str, data.Get("categories.0.id").Str, data.Get("category_id").Str)
		answer := provider.Answer{Refs: refs(idOf(variation), idOf(item)), Section: parse.Section(found.byID[category].Get("category_data.name"))}
		answer.Book = book.Book{ISBN: s.isbnOf(variation), Details: parse.CleanDetails(book.Details{
			Title: data.Get("name").Str, Description: cmp.Or(data.Get("description_html").Str, data.Get("description").Str), CoverURL: covers[found.imageID(variation)],
		})}
		answer.Book.Offer, answer.Err = s.offer(at, variation, counts[idOf(variation)])
		if !item.Exists() {
			answer.Err = lang.Error("square.no_item") // it may be archived
		}
		answer.Err = cmp.Or(answer.Err, provider.CheckCodes(answer.Book.ISBN, s.codeOf(variation)))
		answer.Book.Price, err = s.withTax(ctx, at, data, answer.Book.Price)
		if err != nil {
			return provider.Answers{}, nil, err
		}
		answers.Add(answer.Book.ISBN, answer)
	}
	return answers, gone, nil
}

// coverURLs remembers images' addresses by their ids. A look-up by ISBN does not bring them, and each refresh should not
// cost another request.
type coverURLs struct {
	mu   sync.Mutex
	byID map[string]string
}

const maxCoverURLs = 10_000

// findCovers returns the addresses of the variations' images, by id. A failure leaves covers out, since a price matters more.
func (s *source) findCovers(ctx context.Context, found *catalog, variations []gjson.Result) map[string]string {
	urls := map[string]string{}
	var missing []string
	s.covers.mu.Lock()
	for _, variation := range variations {
		id := found.imageID(variation)
		urls[id] = cmp.Or(found.byID[id].Get("image_data.url").Str, s.covers.byID[id])
		if id != "" && urls[id] == "" && len(missing) < maxLimit {
			missing = append(missing, id)
		}
	}
	s.covers.mu.Unlock()
	if len(missing) == 0 {
		return urls
	}
	document, _, err := s.post(ctx, retrieveRoute, object{"object_ids": slices.Compact(slices.Sorted(slices.Values(missing)))})
	if err != nil {
		provider.Note(ctx, "the items' images could not be read: %v", err)
	}
	s.covers.mu.Lock()
	defer s.covers.mu.Unlock()
	if s.covers.byID == nil || len(s.covers.byID) > maxCoverURLs {
		s.covers.byID = map[string]string{}
	}
	for _, image := range document.Get("objects").Array() {
		urls[idOf(image)] = image.Get("image_data.url").Str
		s.covers.byID[idOf(image)] = urls[idOf(image)]
	}
	return urls
}
