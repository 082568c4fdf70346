package models

import (
	"slices"

	"shelftalker/app/words"
	"shelftalker/internal/db"
)

// postTag links a post to a tag. The key is words.Key, which drops symbols, so "C++" and "C#" share
// one here. That suits finding related posts; a tag's own page compares words.TagKey.
type postTag struct {
	TagKey string `gorm:"primaryKey"`
	PostID int64  `gorm:"primaryKey;autoIncrement:false"`
}

func (t *tx) saveTags(post *Post, edit Edit) error {
	if err := t.Delete(&postTag{}, "post_id = ?", post.ID).Error; err != nil {
		return err
	}
	tags := make([]postTag, len(edit.Tags))
	for i, tag := range edit.Tags {
		tags[i] = postTag{words.Key(tag), post.ID}
	}
	return db.InsertNew(t.Tx, tags)
}

// normaliseTags gives each tag that is new to the post the spelling that the shop already uses, so that typing
// "classics" does not rename "Classics". Respelling a tag that the post already has is taken as deliberate, and is
// kept.
func (t *tx) normaliseTags(post *Post, edit Edit) ([]string, error) {
	tags := slices.Clone(edit.Tags)
	for i, tag := range tags {
		if _, respelled := findTag(post.Tags, tag); respelled && post.Version == edit.Version {
			continue
		}
		var tagged []Post
		err := t.Table("post_tags CROSS JOIN posts").Select("tags").
			Where("tag_key = ? AND posts.id = post_id AND trashed_at IS NULL AND published_at IS NOT NULL", words.Key(tag)).
			Order("published_at, id").Limit(100).Find(&tagged).Error
		if err != nil {
			return nil, err
		}
		for _, other := range tagged {
			if spelling, ok := findTag(other.Tags, tag); ok {
				tags[i] = spelling
				break
			}
		}
	}
	return tags, nil
}

// findTag returns the entry of tags that has the same words.TagKey as tag.
func findTag(tags []string, tag string) (spelling string, ok bool) {
	key := words.TagKey(tag)
	if at := slices.IndexFunc(tags, func(other string) bool { return words.TagKey(other) == key }); at >= 0 {
		return tags[at], true
	}
	return "", false
}
