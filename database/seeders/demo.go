// Package seeders makes the demo shop: its catalogue, its posts, a month of history and a simulated supplier. Start at
// NewDemo, then read Demo.Seed (seed.go) and Demo.Supplier (supplier.go).
package seeders

import (
	_ "embed"
	"errors"
	"fmt"
	"slices"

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
	books  []demoBook
	posts  []demoPost
	others []demoBook // the rest of the stock, which is in no post
}

// demoBook is an entry of catalogue.yaml.
type demoBook struct {
	ID          string
	Title       string
	Authors     []string
	Year        int
	Description string

	format  string
	number  int // its position in the catalogue, from 1; the others count from 1000
	section string
}

type demoPost struct {
	Title, Byline, Intro string
	Tags                 []string
	Books                []demoPick
}

type demoPick struct{ ID, Note string }

// NewDemo reads the embedded data.
func NewDemo() (*Demo, error) {
	var d Demo
	var till tillBooks
	err := errors.Join(yaml.Unmarshal(catalogueYAML, &d.books), yaml.Unmarshal(postsYAML, &d.posts), yaml.Unmarshal(tillYAML, &till))
	for i := range d.books {
		d.books[i].number, d.books[i].section = i+1, "Staff picks"
	}
	d.others = till.books()
	d.others = append(d.others, hardbacks(firstOther+len(d.others))...)
	return &d, err
}

func (d *Demo) allBooks() []demoBook { return slices.Concat(d.books, d.others) }

// isbn starts with 979-9-9999, a range that has not been allocated, so it is no real book's.
func (b demoBook) isbn() book.ISBN { return book.CompleteISBN(fmt.Sprintf("97999999%04d", b.number)) }

func (b demoBook) details() book.Details {
	return book.Details{Title: b.Title, Authors: b.Authors, Year: b.Year, Description: b.Description, Publisher: "Demo Classics", Format: b.format}
}

// Site is the demo's site.yaml.
func Site() config.Site {
	site := config.DefaultSite()
	site.Demo = true
	site.Name = "The Demo Bookshop"
	site.Tagline = "Old books, newly pressed into your hands."
	site.Address = "1 Example Lane\nNowhere in Particular"
	site.Country = "IE"
	site.Email = "hello@shop.example"
	site.OpeningHours = []string{"Monday to Saturday, 9 to 6", "Sunday, 11 to 4"}
	site.About = "This shop is made up, to show what **Shelftalker** does. The books are real, and out of copyright; " +
		"their ISBNs, prices and stock are demo data.\n\nIts supplier is slow on purpose, fails now and then, and keeps changing its mind. " +
		"Open a post and watch: the page arrives at once, and some prices catch up a moment later."
	return site
}

// SupplierSettings is the demo's supplier.yaml. url is where Demo.Supplier is served.
func SupplierSettings(url string) config.Supplier {
	s := config.DefaultSupplier()
	s.Offers = config.SourceJSON
	s.JSON.URL = url + "/books/{isbn}"
	s.JSON.BatchURL = url + "/books?isbn={isbns}"
	s.JSON.SearchURL = url + "/books?q={query}"
	s.WholeStock = true
	s.JSON.ListURL = url + "/list"
	s.JSON.ChangesURL = url + "/list?since={since}"
	return s
}
