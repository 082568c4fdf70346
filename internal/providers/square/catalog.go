package square

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"sync"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/provider"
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

func (c *catalog) itemID(variation gjson.Result) string {
	return cmp.Or(c.itemIDs[idOf(variation)], variation.Get("item_variation_data.item_id").Str)
}

var validID = regexp.MustCompile(`^[\w-]{1,40}$`)

// refs names objects as Answer.Refs does. Square's ids are unique among all types of object.
func refs(ids ...string) (named []string) {
	for _, id := range ids {
		if validID.MatchString(id) {
			named = append(named, "square:"+id)
		}
	}
	return named
}

// coverURLs remembers images' addresses by their ids. A look-up by ISBN does not bring them, and each refresh should not
// cost another request.
type coverURLs struct {
	mu   sync.Mutex
	byID map[string]string
}

const maxCoverURLs = 10_000

// findCovers returns the addresses of the variations' images, by id. A failure leaves covers out, since a price matters more.
func (s *source) findCovers(ctx context.Context, found *catalog, variations []variation) map[string]string {
	urls := map[string]string{}
	var missing []string
	s.covers.mu.Lock()
	for _, v := range variations {
		id := v.imageID()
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
