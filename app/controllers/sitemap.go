package controllers

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/internal/db"
	"shelftalker/views"
)

const (
	// maxAddresses is the most that the protocol allows in one file.
	maxAddresses = 50_000
	// addressesInFile is the size of the files under an index, which are small so that each is quick to make.
	addressesInFile = 5000
)

type sitemap struct {
	XMLName xml.Name
	Pages   []sitemapEntry `xml:"url"`
	Files   []sitemapEntry `xml:"sitemap"`
}

type sitemapEntry struct {
	Address  string `xml:"loc"`
	Modified string `xml:"lastmod,omitempty"`
}

// Sitemap lists every public page. For a shop too large for one file it is an index of files, which start at
// /sitemap.xml?page=2: first those of the posts and lists, and then those of the books.
func (s *Storefront) Sitemap(c echo.Context) error {
	return s.servePaged(c, "/sitemap.xml", func(ctx context.Context, number int) (*page, error) {
		out, err := s.sitemap(ctx, number)
		if err != nil {
			return nil, err
		}
		out.XMLName = (xml.Name{Space: "http://www.sitemaps.org/schemas/sitemap/0.9", Local: "urlset"})
		if out.Files != nil {
			out.XMLName.Local = "sitemapindex"
		}
		content, err := xml.Marshal(out)
		return document(append([]byte(xml.Header), content...), "application/xml").dependingOn(db.TopicPublished, topicIndex), err
	})
}

func (s *Storefront) sitemap(ctx context.Context, number int) (out sitemap, err error) {
	others, err := s.postsAndLists(ctx)
	if err != nil {
		return out, err
	}
	files := func(addresses int) int { return (addresses + addressesInFile - 1) / addressesInFile }
	if file := number - 2; file >= files(len(others)) {
		out.Pages, err = s.bookAddresses(ctx, file-files(len(others))+1, addressesInFile)
		if len(out.Pages) == 0 {
			err = cmp.Or(err, models.ErrNotFound)
		}
		return out, err
	} else if file >= 0 {
		out.Pages = others[file*addressesInFile : min((file+1)*addressesInFile, len(others))]
		return out, nil
	}

	books, err := s.catalogue.Index.CountPublic(ctx)
	if err == nil && len(others)+books <= maxAddresses {
		out.Pages, err = s.bookAddresses(ctx, 1, maxAddresses-len(others))
		out.Pages = append(others, out.Pages...)
		return out, err
	}
	for file := range files(len(others)) + files(books) {
		out.Files = append(out.Files, sitemapEntry{Address: fmt.Sprintf("%s/sitemap.xml?page=%d", s.views.URL, file+2)})
	}
	return out, err
}

func (s *Storefront) postsAndLists(ctx context.Context) (entries []sitemapEntry, err error) {
	add := func(path, modified string) { entries = append(entries, sitemapEntry{s.views.URL + path, modified}) }
	tags, booksellers, labelsErr := s.catalogue.Labels(ctx)
	sections, sectionsErr := s.catalogue.Index.Sections(ctx, maxSections)
	add("/", "")
	if s.hasStock() {
		add("/books", "")
	}
	if _, hasComing := s.catalogue.Index.Has(); hasComing {
		add(comingPath, "")
	}
	if s.store.Menu().HasEvents {
		add(views.EventsPath, "")
	}
	for _, section := range sections {
		add(views.LabelPath("sections", section.Name), "")
	}
	for _, tag := range tags {
		add(views.LabelPath("tags", tag.Name), "")
	}
	for _, bookseller := range booksellers {
		add(views.LabelPath("booksellers", bookseller.Name), "")
	}
	err = s.catalogue.EachPost(ctx, func(kind models.Kind, slug string, updatedAt time.Time) {
		add(views.PathOf(&models.Post{Kind: kind, Slug: slug}), updatedAt.UTC().Format(time.DateOnly))
	})
	return entries, cmp.Or(labelsErr, sectionsErr, err)
}

// bookAddresses lists books oldest first, so that an import changes only the last files.
func (s *Storefront) bookAddresses(ctx context.Context, number, size int) ([]sitemapEntry, error) {
	isbns, err := s.catalogue.Index.List(ctx, search.Filter{}, search.Oldest, number, size)
	entries := make([]sitemapEntry, len(isbns.Items))
	for i, isbn := range isbns.Items {
		entries[i].Address = s.views.URL + views.BookPath(isbn)
	}
	return entries, err
}
