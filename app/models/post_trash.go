package models

import (
	"context"
	"time"

	"shelftalker/internal/db"
)

// TrashPost hides a post from visitors and from the list of posts.
func (s *Store) TrashPost(ctx context.Context, id int64) error {
	return s.setTrashed(ctx, id, new(s.Now()))
}

// RestorePost takes a post out of the trash, as it was.
func (s *Store) RestorePost(ctx context.Context, id int64) error { return s.setTrashed(ctx, id, nil) }

func (s *Store) setTrashed(ctx context.Context, id int64, at *time.Time) error {
	return s.write(ctx, func(t *tx) error {
		post := Post{ID: id}
		if err := t.Select("id").Take(&post, "id = ?", id).Error; err != nil {
			return err
		}
		t.announcePublication()
		t.Announce(db.PostTopic(id), db.TextTopic(id))
		return t.Model(&post).Update("trashed_at", at).Error
	})
}

// DeletePost permanently deletes a post that is in the trash.
func (s *Store) DeletePost(ctx context.Context, id int64) error {
	return s.write(ctx, func(t *tx) error {
		if err := t.Select("id").Take(&Post{}, "id = ? AND trashed_at IS NOT NULL", id).Error; err != nil {
			return err
		}
		for _, table := range []any{&postBook{}, &postTag{}, &postSlug{}, &Revision{}} {
			if err := t.Delete(table, "post_id = ?", id).Error; err != nil {
				return err
			}
		}
		t.Announce(db.TextTopic(id))
		return t.Delete(&Post{}, id).Error
	})
}
