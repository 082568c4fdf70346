package models

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/db"
)

// RelatedPosts returns published recommendations that share books or tags with post, those that share most first.
func (s *Store) RelatedPosts(ctx context.Context, post *Post, limit int) ([]*Post, error) {
	const considered = 30 // posts by book and by tag, so that a popular tag costs no more than a rare one
	tagKeys := make([]string, len(post.Tags))
	for i, tag := range post.Tags {
		tagKeys[i] = words.Key(tag)
	}
	var byBook, byTag, ids []int64
	var candidates []Post
	latest := s.read(ctx).Where("post_id <> ?", post.ID).Order("post_id DESC").Limit(considered).Session(&gorm.Session{})
	err := db.FirstError(
		latest.Model(&postBook{}).Where("isbn IN ?", book.ISBNs(post.Books)).Pluck("post_id", &byBook),
		latest.Model(&postTag{}).Where("tag_key IN ?", tagKeys).Pluck("post_id", &byTag),
	)
	shared := map[int64]int{}
	for _, id := range slices.Concat(byBook, byTag) {
		shared[id]++
	}
	if err != nil || len(shared) == 0 {
		return nil, err
	}
	// The status is checked in Go. With that condition in the query, SQLite would scan the index of all published
	// posts.
	if err := s.read(ctx).Select("id", "published_at", "trashed_at", "kind").Find(&candidates, "id IN ?", slices.Collect(maps.Keys(shared))).Error; err != nil {
		return nil, err
	}
	for i := range candidates {
		if candidates[i].Status(s.Now()) == Published && candidates[i].Kind == KindRecommendation {
			ids = append(ids, candidates[i].ID)
		}
	}
	slices.SortFunc(ids, func(a, b int64) int { return cmp.Or(shared[b]-shared[a], cmp.Compare(b, a)) })
	return s.PostsByID(ctx, ids[:min(limit, len(ids))])
}
