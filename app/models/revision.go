package models

import (
	"context"
	"time"
)

// MaxRevisions is how many saves of each post are kept.
const MaxRevisions = 100

// Revision is a post's content as one save left it.
type Revision struct {
	PostID    int64 `gorm:"primaryKey;autoIncrement:false"`
	Version   int   `gorm:"primaryKey;autoIncrement:false"`
	EditedBy  string
	CreatedAt time.Time `gorm:"autoCreateTime:false"`
	Content   Content   `gorm:"serializer:json"`
}

func (t *tx) saveRevision(post *Post, edit Edit) error {
	if err := t.Create(&Revision{post.ID, post.Version, edit.By, t.now, edit.Content}).Error; err != nil {
		return err
	}
	return t.Delete(&Revision{}, "post_id = ? AND version <= ?", post.ID, post.Version-MaxRevisions).Error
}

// Revisions lists a post's saves, newest first, without their content.
func (s *Store) Revisions(ctx context.Context, postID int64) ([]Revision, error) {
	var revisions []Revision
	err := s.read(ctx).Omit("content").Order("version DESC").Find(&revisions, "post_id = ?", postID).Error
	return revisions, err
}

// Revision returns one save of a post.
func (s *Store) Revision(ctx context.Context, postID int64, version int) (*Revision, error) {
	var revision Revision
	return &revision, s.read(ctx).Take(&revision, "post_id = ? AND version = ?", postID, version).Error
}
