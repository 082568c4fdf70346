package bookcache

import (
	"context"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// A source's variant has a code that the source does not know. It is refreshed when its ISBN is, so the cache acts on that.

// isbnToFetch returns the book whose fetch refreshes a copy.
func isbnToFetch(c *book.Copy) book.ISBN {
	if c.Of != "" && c.FollowsSupplier() {
		return c.Of
	}
	return c.ISBN
}

// asFetched returns the copies with each variant under its ISBN, and that only once. Without variants it allocates nothing.
func asFetched(copies []book.Copy) []book.Copy {
	hasVariant := false
	for i := range copies {
		hasVariant = hasVariant || isbnToFetch(&copies[i]) != copies[i].ISBN
	}
	if !hasVariant {
		return copies
	}
	var fetched []book.Copy
	for _, c := range copies {
		c.ISBN = isbnToFetch(&c)
		if !slices.Contains(book.ISBNs(fetched), c.ISBN) {
			fetched = append(fetched, c)
		}
	}
	return fetched
}

// withoutCodes replaces each code by its book's ISBN, and leaves out those that have none.
func (c *Cache) withoutCodes(ctx context.Context, keys []book.ISBN) []book.ISBN {
	if !slices.ContainsFunc(keys, listings.IsCode) {
		return keys
	}
	var isbns []book.ISBN
	for _, held := range c.reread(ctx, slices.DeleteFunc(slices.Clone(keys), func(key book.ISBN) bool { return !listings.IsCode(key) }), 0) {
		if held.Of != "" {
			isbns = append(isbns, held.Of)
		}
	}
	isbns = append(isbns, slices.DeleteFunc(slices.Clone(keys), listings.IsCode)...)
	return slices.Compact(slices.Sorted(slices.Values(isbns)))
}
