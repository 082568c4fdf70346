// Package seeders makes the demo shop: its catalogue, its supplier, its posts and a month of history.
package seeders

import (
	_ "embed"
	"errors"
	"fmt"

	"github.com/goccy/go-yaml"

	"shelftalker/app/book"
	"shelftalker/config"
)

var (
	//go:embed catalogue.yaml
	catalogueYAML []byte
	//go:embed posts.yaml
	postsYAML []byte
)

// Demo is the demo shop's data.
type Demo struct {
	titles []title
	posts  []demoPost
}

type title struct {
	ID          string
	Title       string
	Authors     []string
	Year        int
	Description string

	number int
}

type demoPost struct {
	Title, Byline, Intro string
	Tags                 []string
	Books                []struct{ ID, Note string }
}

// NewDemo reads the embedded data.
func NewDemo() (*Demo, error) {
	var d Demo
	err := errors.Join(yaml.Unmarshal(catalogueYAML, &d.titles), yaml.Unmarshal(postsYAML, &d.posts))
	for i := range d.titles {
		d.titles[i].number = i + 1
	}
	return &d, err
}

// isbn is 979-9-9999-..., a registration group that has not been given out.
func (t title) isbn() book.ISBN { return book.CompleteISBN(fmt.Sprintf("97999999%04d", t.number)) }

func (t title) details() book.Details {
	return book.Details{Title: t.Title, Authors: t.Authors, Year: t.Year, Description: t.Description, Publisher: "Demo Classics"}
}

// Site is the demo's site.yaml.
func Site() config.Site {
	site := config.DefaultSite()
	site.Demo = true
	site.Name, site.Tagline = "The Demo Bookshop", "Old books, newly pressed into your hands."
	site.Address = "1 Example Lane\nNowhere in Particular"
	site.Email = "hello@shop.example"
	site.OpeningHours = []string{"Monday to Saturday, 9 to 6", "Sunday, 11 to 4"}
	site.About = "This shop is made up, to show what **Shelftalker** does. The books are real, and out of copyright; " +
		"their ISBNs, prices and stock are demo data.\n\nIts supplier is slow on purpose, fails now and then, and keeps changing its mind. " +
		"Open a post and watch: the page arrives at once, and some prices catch up a moment later."
	return site
}

// SupplierSettings is the demo's supplier.yaml, for its Supplier served at url.
func SupplierSettings(url string) config.Supplier {
	s := config.DefaultSupplier()
	s.Offers = config.SourceJSON
	s.JSON.URL, s.JSON.BatchURL, s.JSON.SearchURL = url+"/books/{isbn}", url+"/books?isbn={isbns}", url+"/books?q={query}"
	return s
}
