package catalogue

import (
	"context"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// showMatchingNotes gives a book that was found by the note in one of its posts that note, in place of its newest.
func (c *Catalogue) showMatchingNotes(ctx context.Context, asked []string, results []Found) error {
	for i := range results {
		found := &results[i]
		covers := func(note string) bool {
			text := strings.Join([]string{found.Copy.Title, found.Copy.Byline(), found.Copy.Publisher, note}, " ")
			text = " " + words.Fold(text) + " " + words.Spellings(text)
			return !slices.ContainsFunc(asked, func(word string) bool { return !strings.Contains(text, " "+word) })
		}
		if found.Post == nil || covers(found.Copy.Note) {
			continue
		}
		all, err := c.store.Recommendations(ctx, []book.ISBN{found.Copy.ISBN})
		if err != nil {
			return err
		}
		for _, in := range all[found.Copy.ISBN] {
			if in.PublishedAt.After(c.store.Now()) || !covers(in.Note) {
				continue
			}
			posts, err := c.publishedPosts(ctx, []int64{in.PostID})
			if err != nil {
				return err
			}
			if len(posts) > 0 {
				found.Post, found.Copy.Note = posts[0], in.Note
			}
			break
		}
	}
	return nil
}
