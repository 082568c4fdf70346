package models

import (
	"context"
	"time"

	"shelftalker/internal/db"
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
	SetAside  bool      // the post never had this content: its writer gave way in a conflict
}

func (t *tx) saveRevision(post *Post, edit Edit) error {
	if err := t.Create(&Revision{PostID: post.ID, Version: post.Version, EditedBy: edit.By, CreatedAt: t.Now, Content: edit.Content}).Error; err != nil {
		return err
	}
	return t.Delete(&Revision{}, "post_id = ? AND version <= ?", post.ID, post.Version-MaxRevisions).Error
}

// setAside stores edit.SetAside, the version that a writer gave up in a conflict, as the post's next revision. It stores nothing
// and reports false if that is the last version set aside already, as after a double click.
func (t *tx) setAside(post *Post, edit Edit) (bool, error) {
	var latest Revision
	exists, err := db.Found(t.Order("version DESC").Take(&latest, "post_id = ? AND set_aside = TRUE", post.ID).Error)
	if err != nil || exists && sameJSON(latest.Content, edit.SetAside) {
		return false, err
	}
	post.Version++
	revision := Revision{PostID: post.ID, Version: post.Version, EditedBy: edit.By, CreatedAt: t.Now, Content: *edit.SetAside, SetAside: true}
	return true, t.Create(&revision).Error
}

// FormerDate returns the date under which visitors last saw a post that has been unpublished, or nil if they never did.
func (s *Store) FormerDate(ctx context.Context, postID int64) (*time.Time, error) {
	var revisions []Revision
	err := s.read(ctx).Order("version DESC").Find(&revisions, "post_id = ? AND set_aside = FALSE", postID).Error
	replacedAt := s.Now()
	for _, revision := range revisions {
		if at := revision.Content.PublishedAt; at != nil && !at.After(replacedAt) {
			return at, err
		}
		replacedAt = revision.CreatedAt
	}
	return nil, err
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
