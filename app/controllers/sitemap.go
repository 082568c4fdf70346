package controllers

import (
	"context"
	"encoding/xml"
	"fmt"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/catalogue"
	"shelftalker/app/models"
	"shelftalker/views"
)

// postsInSitemap keeps a file within the protocol's 50,000 addresses even if every post is full of new books.
const postsInSitemap = 49_000 / (models.MaxPicks + 1)

type sitemap struct {
	XMLName xml.Name
	Pages   []sitemapEntry `xml:"url"`
	Files   []sitemapEntry `xml:"sitemap"`
}

type sitemapEntry struct {
	Address  string `xml:"loc"`
	Modified string `xml:"lastmod,omitempty"`
}

// Sitemap lists every public page. For a shop too large for one file it is an index of files, which start at /sitemap.xml?page=2.
func (s *Storefront) Sitemap(c echo.Context) error {
	return s.servePaged(c, "/sitemap.xml", func(ctx context.Context, number int) (*page, error) {
		posts, err := s.catalogue.Listing(ctx)
		if err != nil {
			return nil, err
		}
		var out sitemap
		switch files := (len(posts) + postsInSitemap - 1) / postsInSitemap; {
		case number == 1 && files <= 1:
			out, err = s.sitemapOf(ctx, posts, true)
		case number == 1:
			out.XMLName.Local = "sitemapindex"
			for file := range files {
				out.Files = append(out.Files, sitemapEntry{Address: fmt.Sprintf("%s/sitemap.xml?page=%d", s.views.URL, file+2)})
			}
		case number-2 < files:
			first := (number - 2) * postsInSitemap
			out, err = s.sitemapOf(ctx, posts[first:min(first+postsInSitemap, len(posts))], first == 0)
		default:
			err = models.ErrNotFound
		}
		if err != nil {
			return nil, err
		}
		out.XMLName.Space = "http://www.sitemaps.org/schemas/sitemap/0.9"
		content, err := xml.Marshal(out)
		return document(append([]byte(xml.Header), content...), "application/xml").dependingOn(models.TopicPublished), err
	})
}

func (s *Storefront) sitemapOf(ctx context.Context, posts []catalogue.Listed, withLists bool) (sitemap, error) {
	out := sitemap{XMLName: xml.Name{Local: "urlset"}}
	add := func(path, modified string) { out.Pages = append(out.Pages, sitemapEntry{s.views.URL + path, modified}) }
	if withLists {
		tags, booksellers, err := s.catalogue.Labels(ctx)
		if err != nil {
			return out, err
		}
		add("/", "")
		for _, tag := range tags {
			add(views.LabelPath("tags", tag.Name), "")
		}
		for _, bookseller := range booksellers {
			add(views.LabelPath("booksellers", bookseller.Name), "")
		}
	}
	for _, post := range posts {
		add(views.PostPath(post.Slug), post.UpdatedAt.UTC().Format(time.DateOnly))
		for _, isbn := range post.ISBNs {
			add(views.BookPath(isbn), "")
		}
	}
	return out, nil
}
