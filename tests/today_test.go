package tests

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestTodayFindsSoldOutPicksInPostsOfAnyAge(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "stock", 0)
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.publish("The oldest", rig.ISBNs(3)...)
		s.save(models.Content{Title: "A draft", Picks: picks(rig.ISBNs(2)...)})
		s.clock.Advance(time.Hour)
		later := make([]models.Post, 500)
		for i := range later {
			now := s.clock.Now()
			later[i] = models.Post{Token: fmt.Sprint(i), Slug: fmt.Sprint(i), Title: "Later", Tags: []string{}, PublishedAt: &now, CreatedAt: now, UpdatedAt: now}
		}
		rig.Check(t, s.app.DB.Session(&gorm.Session{CreateBatchSize: 100}).Create(later).Error)
		staff := s.editor()
		staff.Get("/admin").Is(http.StatusOK, "The oldest", "2 books sold out", "!A draft", "!more post")

		for n := range 9 {
			s.publish(fmt.Sprint("Recent ", n), rig.ISBN(1))
		}
		more := staff.Get("/admin").Is(http.StatusOK, "The oldest", "2 more posts").Find("a:contains('more posts')").AttrOr("href", "")
		rig.Equal(t, "posts in the whole list", staff.Get(more).Find(".list li").Length(), 10)
	})
}

func TestThePreviewOfAnUnsavedPostSaysSo(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.editor().Get("/admin/posts/new").Form("#editor").Fill("title", "Typed").Press("preview").Is(http.StatusOK, "not saved", "!this link")
	s.Get("/preview/"+s.save(models.Content{Title: "Draft"}).Token).Is(http.StatusOK, "this link", "!not saved")
}
