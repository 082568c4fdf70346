package models

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/gosimple/slug"

	"shelftalker/app/words"
	"shelftalker/internal/db"
)

// ErrSlugTaken means that the address is, or once was, another post's.
const ErrSlugTaken = Refusal("Another post has, or once had, this address. Choose another.")

// chooseSlug normalises the slug that staff typed or, if there is none, derives an unused one from the title.
func (t *tx) chooseSlug(post *Post, content Content) (string, error) {
	typed := makeSlug(content.Slug, MaxSlug)
	base := cmp.Or(typed, slugFor(content.Title))
	var taken []string
	err := t.Model(&postSlug{}).Where("slug >= ? AND slug < ? AND post_id <> ?", base, base+".", post.ID).Pluck("slug", &taken).Error
	if err != nil {
		return "", err
	}
	isTaken := map[string]bool{}
	for _, s := range taken {
		isTaken[s] = true
	}
	if typed != "" && isTaken[typed] {
		return "", ErrSlugTaken
	}
	free := base
	for n := 2; isTaken[free]; n++ {
		free = fmt.Sprintf("%s-%d", base, n)
	}
	return free, nil
}

func slugFor(title string) string { return cmp.Or(makeSlug(title, 80), "post") }

// SlugFollowsTitle reports whether the slug is the one derived from the title. If so, a draft's slug may change with
// its title.
func (p *Post) SlugFollowsTitle() bool { return p.Slug == slugFor(p.Title) }

func makeSlug(text string, limit int) string {
	return strings.Trim(words.Head(slug.Make(text), limit), "-_")
}

func (t *tx) saveSlug(post *Post, _ Edit) error {
	return db.InsertNew(t.Tx, []postSlug{{post.Slug, post.ID}})
}

// SlugTaken reports whether a typed slug belongs to a post other than the one with token. It lets a form report that
// together with its other errors, before saving.
func (s *Store) SlugTaken(ctx context.Context, typed, token string) (bool, error) {
	return db.Found(s.read(ctx).Take(&postSlug{}, "slug = ? AND post_id NOT IN (SELECT id FROM posts WHERE token = ?)", makeSlug(typed, MaxSlug), token).Error)
}
