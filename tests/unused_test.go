package tests

import (
	"net/http"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func (s *shop) rows(table string) (count int64) {
	rig.Check(s.t, s.app.DB.Table(table).Count(&count).Error)
	return count
}

func TestPicturesAreRemovedOnceNothingUsesThem(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		post, staff := s.publish("Picks", rig.ISBN(1)), s.editor()
		left := func(what string, want int64) {
			t.Helper()
			rig.Check(t, s.app.Store.RemoveUnused(t.Context()))
			rig.Equal(t, "pictures "+what, s.rows("images"), want)
		}
		for _, width := range []int{100, 101} {
			editPost(staff, post.ID).Attach("picture", picture(t, width, 100)).Press("save").Is(http.StatusOK)
			staff.Get("/admin"+bookPath(1)).Form("#correction").Attach("picture", picture(t, width, 150)).Press("").Is(http.StatusOK)
			rig.Check(t, s.app.Store.StoreCover(t.Context(), rig.ISBN(1), "", picture(t, width, 200)))
			left("after a round of changes", int64(width-97)) // a revision keeps the first header
		}

		rejected := staff.Get("/admin/posts/new").Form("#editor").Attach("picture", picture(t, 300, 100)).Press("save").Is(http.StatusUnprocessableEntity)
		s.clock.Advance(6 * config.Day)
		left("while a rejected form may still be open", 5)
		s.clock.Advance(2 * config.Day)
		left("a week later", 4)
		again := rejected.Form("#editor").Fill("title", "Late").Press("save").Is(http.StatusUnprocessableEntity, "Choose it again", `value="Late"`)
		again.Form("#editor").Press("save").Is(http.StatusOK, "Saved")

		rig.Check(t, s.app.Store.TrashPost(t.Context(), post.ID))
		left("with the post in the trash", 4)
		rig.Check(t, s.app.Store.DeletePost(t.Context(), post.ID))
		left("with the post deleted", 2)
	})
}

func TestUnknownBooksAreRemovedOnceNothingUsesThem(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		ctx := t.Context()
		inPost, inRevision, described, abandoned := rig.ISBN(101), rig.ISBN(102), rig.ISBN(103), rig.ISBN(104)
		post := s.publish("Picks", rig.ISBN(1), inPost, inRevision)
		edit := models.Edit{Token: post.Token, Version: post.Version, Content: post.Content()}
		edit.Picks = picks(inPost)
		_, err := s.app.Store.SavePost(ctx, edit)
		rig.Check(t, err)
		rig.Check(t, s.app.Store.CorrectBook(ctx, described, models.Correction{Details: book.Details{Description: "Staff's own words."}}))
		rig.Check(t, s.app.Store.AddBooks(ctx, []book.ISBN{abandoned, rig.ISBN(2)}))
		s.app.Cache.Refresh(ctx, []book.ISBN{abandoned, rig.ISBN(2)}, nil)

		rig.Check(t, s.app.Store.RemoveUnused(ctx))
		rig.Equal(t, "books while an editor may still be open", s.rows("books"), 6)
		s.clock.Advance(8 * config.Day)
		rig.Check(t, s.app.Store.RemoveUnused(ctx))
		rig.Equal(t, "books a week later", s.rows("books"), 5)
		_, err = s.app.Store.Book(ctx, abandoned)
		rig.Equal(t, "the abandoned one", err, models.ErrNotFound)

		s.run(string(rig.ISBN(1)+"\n"+rig.ISBN(105)+"\n"+inRevision), "post", "create", "--title", "Made", "--books", "-").says("1 book")
		rig.Equal(t, "books after a command met an unknown one", s.rows("books"), 5)
	})
}
