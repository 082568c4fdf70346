package catalogue

import (
	"context"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// Found is a book in the results, with the post that its note comes from.
type Found struct {
	Copy book.Copy
	Post *models.Post
}

// Results are one page of books and, on the first page, the best posts.
type Results struct {
	Books models.Page[Found]
	Posts []*models.Post
}

const maxPostsFound = 6

// hit identifies a matching post or, if isbn is set, a matching book in that post.
type hit struct {
	postID int64
	isbn   book.ISBN
}

// Search finds the posts and books that have, for every word of text, a word that starts with it. The best matches
// come first, and the newest among equals. number is the page, from 1, and size is its length.
func (c *Catalogue) Search(ctx context.Context, text string, number, size int) (Results, error) {
	entries, err := c.published(ctx)
	if err != nil {
		return Results{}, err
	}
	q := newQuery(text)
	books, posts := ranking{}, ranking{}
	for _, e := range entries {
		best := 2 * q.score(&e.fields) // a match in the post's own text outranks a match in one of its books
		for i := range e.picks {
			score := q.scorePick(&e.picks[i])
			books.add(score, hit{e.id, e.picks[i].isbn})
			best = max(best, score)
		}
		if number == 1 {
			posts.add(best, hit{postID: e.id})
		}
	}
	return c.load(ctx, books.best(number*size+1), posts.best(maxPostsFound), number, size)
}

// ByAuthor returns a page of the books of the author whose words.Key is key.
func (c *Catalogue) ByAuthor(ctx context.Context, key string, number, size int) (models.Page[Found], error) {
	entries, err := c.published(ctx)
	if err != nil {
		return models.Page[Found]{}, err
	}
	books, needle := ranking{}, "/"+key+"/"
	for _, e := range entries {
		for i := range e.picks {
			if strings.Contains(e.picks[i].authorKeys, needle) {
				books.add(1, hit{e.id, e.picks[i].isbn})
			}
		}
	}
	results, err := c.load(ctx, books.best(number*size+1), nil, number, size)
	return results.Books, err
}

// load reads the hits' posts in one query. It skips posts and books that were removed after the index was read.
func (c *Catalogue) load(ctx context.Context, books, posts []hit, number, size int) (Results, error) {
	results := Results{Books: models.Page[Found]{Number: number, More: len(books) > number*size}}
	books = books[min(len(books), (number-1)*size):min(len(books), number*size)]
	var ids []int64
	for _, h := range slices.Concat(books, posts) {
		ids = append(ids, h.postID)
	}
	rows, err := c.store.PostsByID(ctx, slices.Compact(slices.Sorted(slices.Values(ids))))
	byID := map[int64]*models.Post{}
	for _, post := range rows {
		if post.Status(c.store.Now()) == models.Published {
			byID[post.ID] = post
		}
	}
	for _, h := range books {
		if bookCopy, ok := byID[h.postID].FindCopy(h.isbn); ok {
			results.Books.Items = append(results.Books.Items, Found{bookCopy, byID[h.postID]})
		}
	}
	for _, h := range posts {
		if post := byID[h.postID]; post != nil {
			results.Posts = append(results.Posts, post)
		}
	}
	return results, err
}
