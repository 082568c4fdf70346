package catalogue

import (
	"context"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/app/words"
)

// maxNarrowed is how many matches are looked through for the failing or vanished books, which the index does not know.
const maxNarrowed = 4000

// BooksForStaff returns a page of all the shop's books: by title or, if the filter has text, best match first.
func (c *Catalogue) BooksForStaff(ctx context.Context, filter models.BookFilter, number, size int) (models.Page[models.ListedBook], error) {
	indexed := search.Filter{Staff: true, Show: search.Show(filter.Show)}
	if words.Fold(filter.Text) == "" {
		filter.Text = ""
	}
	var isbns models.Page[book.ISBN]
	var hits search.Results
	var err error
	switch notIndexed := filter.Show == "failing" || filter.Show == "vanished"; {
	case notIndexed && filter.Text == "":
		return c.store.ListBooks(ctx, filter, number, size)
	case notIndexed:
		hits, err = c.Index.Find(ctx, filter.Text, indexed, 1, maxNarrowed)
		if err == nil {
			return c.store.ListBooksAmong(ctx, isbnsOf(hits.Items), filter.Show, number, size)
		}
	case filter.Text == "":
		var listing search.Listing
		listing, err = c.Index.List(ctx, indexed, search.ByTitle, number, size)
		isbns = listing.Page
	default:
		hits, err = c.Index.Find(ctx, filter.Text, indexed, number, size)
		isbns = models.Page[book.ISBN]{Items: isbnsOf(hits.Items), Number: number, More: hits.More}
	}
	if err != nil {
		return models.Page[models.ListedBook]{}, err
	}
	return c.store.ListedBooks(ctx, isbns)
}

// PostsForStaff is models.Store.Posts, with the filter's text matched by the index.
func (c *Catalogue) PostsForStaff(ctx context.Context, filter models.PostFilter, number, size int) (page models.Page[*models.Post], err error) {
	if words.Fold(filter.Text) == "" {
		return c.store.Posts(ctx, filter, number, size)
	}
	ids, err := c.Index.MatchingPosts(ctx, filter.Text)
	if err != nil {
		return page, err
	}
	return c.store.PostsAmong(ctx, ids, filter, number, size)
}
