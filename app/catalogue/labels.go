package catalogue

import (
	"context"
	"maps"
	"slices"
	"strings"

	"shelftalker/app/models"
	"shelftalker/app/words"
)

// Label is a tag or a bookseller, spelled as in its oldest post, with its number of posts.
type Label struct {
	Name  string
	Posts int
}

// label is a tag or a byline as one post spells it, with the key that identifies it in a URL.
type label struct{ key, name string }

func newLabels(key func(string) string, names ...string) (labels []label) {
	for _, name := range names {
		l := label{key(name), name}
		if l.key != "" && !slices.ContainsFunc(labels, func(other label) bool { return other.key == l.key }) {
			labels = append(labels, l)
		}
	}
	return labels
}

func tagsOf(e *entry) []label   { return e.tags }
func bylineOf(e *entry) []label { return e.byline }

// Labels lists the tags and booksellers in use, in alphabetical order.
func (c *Catalogue) Labels(ctx context.Context) (tags, booksellers []Label, err error) {
	entries, err := c.published(ctx)
	return countLabels(entries, tagsOf), countLabels(entries, bylineOf), err
}

func countLabels(entries []*entry, labelsOf func(*entry) []label) []Label {
	byKey := map[string]Label{}
	for _, e := range entries { // newest first, so the oldest spelling is written last
		for _, l := range labelsOf(e) {
			byKey[l.key] = Label{l.name, byKey[l.key].Posts + 1}
		}
	}
	var labels []Label
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		labels = append(labels, byKey[key])
	}
	return labels
}

// ByTag returns the name of the tag whose words.TagKey is key, and a page of its posts, newest first. If there is no
// such tag, it falls back to one that differs only in symbols. That keeps the URLs of release 1 working, in which
// "C++" had the key "c".
func (c *Catalogue) ByTag(ctx context.Context, key string, number, size int) (string, models.Page[*models.Post], error) {
	name, posts, err := c.postsWithLabel(ctx, tagsOf, func(l label) bool { return l.key == key }, number, size)
	if err == nil && name == "" {
		return c.postsWithLabel(ctx, tagsOf, func(l label) bool { return strings.HasPrefix(l.key, key) && words.Key(l.name) == key }, number, size)
	}
	return name, posts, err
}

// ByBookseller returns the name of the bookseller whose words.Key is key, and a page of their posts, newest first.
func (c *Catalogue) ByBookseller(ctx context.Context, key string, number, size int) (string, models.Page[*models.Post], error) {
	return c.postsWithLabel(ctx, bylineOf, func(l label) bool { return l.key == key }, number, size)
}

// postsWithLabel returns a page of the posts with a label that matches, and that label's oldest spelling.
func (c *Catalogue) postsWithLabel(
	ctx context.Context, labelsOf func(*entry) []label, matches func(label) bool, number, size int,
) (name string, page models.Page[*models.Post], err error) {
	entries, err := c.published(ctx)
	if err != nil {
		return "", page, err
	}
	var ids []int64
	for _, e := range entries {
		if at := slices.IndexFunc(labelsOf(e), matches); at >= 0 {
			name = labelsOf(e)[at].name
			ids = append(ids, e.id)
		}
	}
	posts, err := c.publishedPosts(ctx, ids[min(len(ids), (number-1)*size):min(len(ids), number*size)])
	return name, models.Page[*models.Post]{Items: posts, Number: number, More: len(ids) > number*size}, err
}
