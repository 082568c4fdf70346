package models

import (
	"cmp"
	"context"
	"crypto/rand"

	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
)

// ErrConflict means that somebody else saved the post after this edit of it began.
const ErrConflict = Refusal("Somebody else saved this post first.")

// Edit is one save of a post.
type Edit struct {
	Token   string // identifies the post; an unknown or empty token creates a new one
	Version int    // the version that the writer started from
	By      string
	Content
	SetAside *Content // optional: what the writer gave up in a conflict, for the history
}

// SavePost creates or updates a post. With ErrConflict it returns the post as it is stored.
func (s *Store) SavePost(ctx context.Context, edit Edit) (*Post, error) {
	if err := edit.Validate().Err(); err != nil {
		return nil, err
	}
	var post Post
	err := s.write(ctx, func(t *tx) error {
		exists, err := db.Found(t.Take(&post, "token = ?", edit.Token).Error)
		if err != nil {
			return err
		}
		if exists && edit.Kind != post.Kind { // from a program that knows only recommendations
			edit.Kind, edit.Event, edit.LinkedIn = post.Kind, post.Event, post.LinkedIn
			if err := edit.Validate().Err(); err != nil {
				return err
			}
		}
		edit.Slug, err = t.chooseSlug(&post, edit.Content)
		if err != nil {
			return err
		}
		edit.Tags, err = t.normaliseTags(&post, edit)
		if err != nil {
			return err
		}
		if !exists {
			post = Post{Token: cmp.Or(edit.Token, rand.Text()), CreatedAt: t.Now}
			return t.savePost(&post, edit)
		}
		changed := !post.alreadyHas(edit.Content, t) // a double click changes nothing
		if changed && post.Version != edit.Version {
			return ErrConflict
		}
		if edit.SetAside != nil {
			added, err := t.setAside(&post, edit)
			if err != nil {
				return err
			}
			changed = changed || added // the newest revision must be the post as it stands
		}
		if !changed {
			return nil
		}
		return t.savePost(&post, edit)
	})
	s.applyStockState(&post)
	return &post, err
}

// alreadyHas reports whether saving content would change nothing. Two past times of publication less than a minute
// apart count as equal, so that pressing Publish twice is no change.
func (p *Post) alreadyHas(content Content, t *tx) bool {
	a, b := p.PublishedAt, content.PublishedAt
	if a != nil && b != nil &&
		!a.After(t.Now) && !b.After(t.Now) && b.Sub(*a).Abs().Minutes() < 1 {
		content.PublishedAt = a
	}
	return sameJSON(p.Content(), content)
}

func (t *tx) savePost(post *Post, edit Edit) error {
	t.announceSave(post, edit.Content)
	if post.Kind == KindEvent && !sameJSON(post.Event, edit.Event) {
		if err := orders.EventChanged(t.Tx, listings.SeatsCode(post.Token)); err != nil {
			return err
		}
	}
	post.setContent(edit.Content)
	post.EditedBy, post.UpdatedAt = edit.By, t.Now
	post.Version++

	var err error
	if post.ID == 0 {
		err = t.Create(post).Error
	} else {
		err = t.Select("*").Omit("id", "books").Updates(post).Error
	}
	if err != nil {
		return err
	}
	t.Announce(db.PostTopic(post.ID), db.TextTopic(post.ID))
	for _, step := range []func(*Post, Edit) error{t.saveSlug, t.saveTags, t.savePicks, t.saveRevision} {
		if err := step(post, edit); err != nil {
			return err
		}
	}
	return t.Take(post).Error
}

func (t *tx) savePicks(post *Post, edit Edit) error {
	if err := t.addBooks(edit.ISBNs()); err != nil {
		return err
	}
	if err := t.Delete(&postBook{}, "post_id = ?", post.ID).Error; err != nil {
		return err
	}
	rows := make([]postBook, len(edit.Picks))
	for i, pick := range edit.Picks {
		rows[i] = postBook{post.ID, pick.ISBN, i, pick.Note}
	}
	if err := db.InsertNew(t.Tx, rows); err != nil {
		return err
	}
	if err := t.updateStockedBooks(edit.ISBNs()); err != nil {
		return err
	}
	return t.rebuild(post.ID)
}
