package catalogue

import (
	"context"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/app/words"
)

// Found is a book in the results, with the post that its note comes from. Post is nil for a book that is only in stock.
type Found struct {
	Copy book.Copy
	Post *models.Post
}

// Results are one page of books and, on the first page, the best posts.
type Results struct {
	Books   models.Page[Found]
	Posts   []*models.Post
	Inexact bool // see search.Results
}

const maxPostsFound = 6

// Search finds the books and posts that match text, best first. number is the page, from 1, and size is its length.
func (c *Catalogue) Search(ctx context.Context, text string, number, size int) (Results, error) {
	hits, err := c.Index.Find(ctx, text, search.Filter{}, number, size)
	if err != nil {
		return Results{}, err
	}
	var postIDs []int64
	if number == 1 {
		postIDs, err = c.Index.FindPosts(ctx, text, hits, maxPostsFound)
		if err != nil {
			return Results{}, err
		}
	}
	results, err := c.load(ctx, hits.Page, postIDs)
	results.Inexact = hits.Inexact
	if err == nil && !hits.Inexact {
		err = c.showMatchingNotes(ctx, strings.Fields(words.Fold(text)), results.Books.Items)
	}
	return results, err
}

// ByAuthor returns a page of the books of the author whose words.Key is key, the recommended ones first.
func (c *Catalogue) ByAuthor(ctx context.Context, key string, number, size int) (models.Page[Found], error) {
	hits, err := c.Index.ByAuthor(ctx, key, number, size)
	if err != nil {
		return models.Page[Found]{}, err
	}
	results, err := c.load(ctx, hits, nil)
	return results.Books, err
}

// Books returns a page of the books that visitors may see, and how many there are on all pages.
func (c *Catalogue) Books(ctx context.Context, filter search.Filter, order search.Order, number, size int) (page models.Page[book.Copy], total int, err error) {
	filter.Staff = false
	isbns, err := c.Index.List(ctx, filter, order, number, size)
	if err != nil {
		return page, 0, err
	}
	copies, err := c.publicCopies(ctx, isbns.Items)
	return models.Page[book.Copy]{Items: copies, Number: number, More: isbns.More}, isbns.Total, err
}

// ByAuthorOf returns up to limit other books by a book's first author.
func (c *Catalogue) ByAuthorOf(ctx context.Context, b book.Book, limit int) ([]book.Copy, error) {
	if len(b.Authors) == 0 {
		return nil, nil
	}
	hits, err := c.Index.ByAuthor(ctx, words.Key(b.Authors[0]), 1, limit+1)
	if err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(isbnsOf(hits.Items), func(isbn book.ISBN) bool { return isbn == b.ISBN })
	return c.publicCopies(ctx, others[:min(limit, len(others))])
}

// load reads what the index found. The index may be a moment behind, so what visitors may see is checked again.
func (c *Catalogue) load(ctx context.Context, hits models.Page[search.Hit], postIDs []int64) (Results, error) {
	ids, postOf := slices.Clone(postIDs), map[book.ISBN]int64{}
	for _, hit := range hits.Items {
		if hit.Post != 0 {
			ids = append(ids, hit.Post)
			postOf[hit.ISBN] = hit.Post
		}
	}
	posts, err := c.publishedPosts(ctx, slices.Compact(slices.Sorted(slices.Values(ids))))
	if err != nil {
		return Results{}, err
	}
	byID := map[int64]*models.Post{}
	for _, post := range posts {
		byID[post.ID] = post
	}

	results := Results{Books: models.Page[Found]{Number: hits.Number, More: hits.More}}
	copies, err := c.publicCopies(ctx, isbnsOf(hits.Items))
	for _, found := range copies {
		post := byID[postOf[found.ISBN]]
		held, ok := post.FindCopy(found.ISBN)
		found.Note = held.Note
		if !ok {
			post = nil
		}
		results.Books.Items = append(results.Books.Items, Found{found, post})
	}
	for _, id := range postIDs {
		if post := byID[id]; post != nil {
			results.Posts = append(results.Posts, post)
		}
	}
	return results, err
}

// publicCopies returns, in order, those of the books that visitors may see, with their descriptions cut short.
func (c *Catalogue) publicCopies(ctx context.Context, isbns []book.ISBN) (copies []book.Copy, err error) {
	books, err := c.store.PublicBooks(ctx, isbns)
	for _, isbn := range isbns {
		if b := books[isbn]; b != nil {
			found := b.Copy()
			found.Description = book.Clip(found.Description, models.BlurbLength)
			copies = append(copies, found)
		}
	}
	return copies, err
}

func (c *Catalogue) publishedPosts(ctx context.Context, ids []int64) ([]*models.Post, error) {
	posts, err := c.store.PostsByID(ctx, ids)
	return slices.DeleteFunc(posts, func(post *models.Post) bool { return post.Status(c.store.Now()) != models.Published }), err
}

func isbnsOf(hits []search.Hit) []book.ISBN {
	isbns := make([]book.ISBN, len(hits))
	for i, hit := range hits {
		isbns[i] = hit.ISBN
	}
	return isbns
}
