package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/tests/rig"
)

// shelves is a till's file. In its rows, $1 stands for the ISBN of book 1.
func shelves(rows ...string) string {
	file := "ISBN,SKU,Title,Author,Section,Price,Qty,Condition,Release date\n" + strings.Join(rows, "\n") + "\n"
	for n := 1; n <= 9; n++ {
		file = strings.ReplaceAll(file, fmt.Sprint("$", n), string(rig.ISBN(n)))
	}
	return file
}

const (
	newEmma    = "$1,,Emma,Jane Austen,Fiction,16.99,5,New,"
	usedEmma   = "$1,U-1001,Emma,Jane Austen,Second-hand,3.50,1,Good,"
	signedEmma = "$1,S-1002,Emma,Jane Austen,Fiction,80.00,1,Signed,"
	owlCard    = "5012345678900,,Owl card,,Cards,2.50,9,,"
)

// tillOnly is a shop without a supplier.
var tillOnly = settings{"TRUSTED_PROXIES": "127.0.0.1", "supplier.yaml": "offers: none\n"}

// listings describes each listing on the page of book 1.
func (s *shop) listings() string {
	return s.Get(bookPath(1)).Is(http.StatusOK).Words(".book .traits, .book .offer-facts p:first-child")
}

// keyOf returns the key of the listing on a page that has some text.
func keyOf(t testing.TB, page *rig.Page, text string) string {
	t.Helper()
	key, found := page.Find(".listing:contains('" + text + "') [data-isbn]").Attr("data-isbn")
	if !found {
		t.Fatalf("%s has no listing with %q", page.Path, text)
	}
	return key
}

func (s *shop) reserveForAnn(key string) *rig.Page {
	s.t.Helper()
	return s.visitor().Get("/books/"+key+"/reserve").Form("main form").Fill("name", "Ann", "contact", "ann@home.example").Press("")
}

func TestEachListingIsHeldAndSoldByItself(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.stock(shelves(usedEmma, newEmma, signedEmma))
		s.publish("Picks", rig.ISBN(1))
		s.catchUp()
		rig.Equal(t, "the page", s.listings(), "New|€16.99 5 in stock|Used: good|€3.50 1 in stock|Signed|€80.00 1 in stock")
		for _, path := range []string{"/books", "/search?q=emma", "/posts/picks", "/sections/fiction"} {
			page := s.Get(path).Is(http.StatusOK, "€16.99", "Used from €3.50", "!€80.00")
			rig.Equal(t, path, page.Find("main .price:not(.from)").Length(), 1)
		}
		s.Get("/sections/second-hand").Is(http.StatusOK, "€3.50", "!€16.99")

		used := keyOf(t, s.Get(bookPath(1)), "Used")
		late := s.visitor().Get("/books/"+used+"/reserve").Form("main form").Fill("name", "Bob", "contact", "bob@home.example")
		s.reserveForAnn(used).Is(http.StatusOK, "Used: good", "€3.50")
		late.Press("").Is(http.StatusOK, "just gone", "!name=\"order\"")
		rig.Equal(t, "after a hold", s.listings(), "New|€16.99 5 in stock|Used: good|€3.50 Sold out|Signed|€80.00 1 in stock")
		s.Get("/posts/picks").Is(http.StatusOK, "Signed from €80.00", "!€3.50")

		staff := s.editor()
		for _, scanned := range []string{used, "U-1001", string(rig.ISBN(1))} {
			staff.Get("/admin/reservations?q="+scanned).Is(http.StatusOK, "Ann", "Used: good")
		}
		move(staff, "collected", 1)
		rig.Equal(t, "after it is collected", s.listings(), "Standard copy|€16.99 5 in stock|Signed|€80.00 1 in stock")

		visitor := s.visitor()
		visitor.Post("/basket", url.Values{"isbn": {keyOf(t, s.Get(bookPath(1)), "Signed")}})
		checkOut(fillBasket(visitor, 1), "Cy", "cy@home.example").Is(http.StatusOK, "€80.00", "€16.99")
	})
}

func TestAHoldAndPhotographsFollowTheirCopy(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.stock(shelves(usedEmma))
		staff := s.editor()
		staff.Get("/admin"+bookPath(1)).Form("#correction").Fill("remark", "A name inside").Attach("photos", picture(t, 300, 400)).Press("").Is(http.StatusOK)
		status := s.reserve("Ann", 1).Is(http.StatusOK, "Used: good")
		check := func(when, want string) {
			t.Helper()
			rig.Equal(t, when, s.listings(), want)
			page := s.Get(bookPath(1))
			rig.Equal(t, when+": photographs", fmt.Sprint(page.Find(".photos img").Length(), page.Find(".listing:contains('Used') .photos img").Length()), "1 1")
			s.Get(status.Path).Is(http.StatusOK, "Used: good", "€3.50")
			staff.Get("/admin/reservations/1").Is(http.StatusOK, "!missing")
		}

		s.clock.Advance(time.Hour)
		s.stock(shelves(newEmma, strings.Replace(usedEmma, "3.50", "4.00", 1)))
		check("with new copies", "New|€16.99 5 in stock|Used: good|€4.00 Sold out")
		s.run("", "stock", "undo").says()
		s.catchUp()
		check("after an undo", "Used: good|€3.50 Sold out")

		s.clock.Advance(time.Hour)
		s.stock(shelves(strings.Replace(usedEmma, "U-1001", "U-2002", 1)))
		s.Get(bookPath(1)).Is(http.StatusOK, "1 in stock")
		rig.Equal(t, "another copy's photographs", s.Get(bookPath(1)).Find(".listing:contains('1 in stock') .photos").Length(), 0)
	})
}

func TestGoodsWithoutAnISBN(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		file := shelves(newEmma, owlCard, ",,Latte,,Café,3.00,99,,")
		staff := s.editor()
		preview := upload(staff, file).Is(http.StatusOK)
		rig.Equal(t, "the sections", preview.Words("#without-isbn .columns label"), "Cards (1) Owl card|Café (1) Latte")
		preview = preview.Form("#preview").Fill("without_isbn", ":Cards").Press("preview")
		awaitImport(t, staff, preview.Form("#preview").Press("import")).Is(http.StatusOK)
		s.stock(file + ",,Scone,,Bakery,3.00,9,,\n")
		s.Get("/books").Is(http.StatusOK, "Owl card", "!Latte", "!Scone")

		path := s.Get("/search?q=owl").Find("main a:contains('Owl card')").AttrOr("href", "")
		code := strings.TrimPrefix(path, "/books/")
		s.Get(path).Is(http.StatusOK, "Our code", "9 in stock", "!<dt>ISBN")
		s.Get("/search?q=cards").Is(http.StatusOK, `href="/sections/cards"`)
		s.Get("/sections/cards").Is(http.StatusOK, "Owl card")
		s.run(code+"\n"+string(rig.ISBN(1)), "post", "create", "--title", "Gifts", "--books", "-", "--publish").says("2 books")
		newPost(staff).Fill("title", "More", "paste", code).Press("find").Is(http.StatusOK, "Owl card")
		s.catchUp()
		s.clock.Advance(48 * time.Hour)
		s.Get("/posts/gifts").Is(http.StatusOK, "Owl card", "€2.50")
		s.reserveForAnn(code).Is(http.StatusOK, "Owl card")
		enterOrder(staff, "Bob", "", "5012345678900").Is(http.StatusOK, "Owl card")
		s.Get(path).Is(http.StatusOK, "7 in stock")
		s.run("", "books", "refresh", "--all").says()
		rig.Equal(t, "the supplier has had a code", strings.Contains(fmt.Sprint(s.supplier.Calls()), code), false)

		s.run(file, "stock", "import", "-", "--without-isbn", "Crads").fails("Crads", "Cards")
		s.stock(file, "--without-isbn", "none")
		s.Get("/sections/cards").Is(http.StatusNotFound)
		s.Get("/posts/gifts").Is(http.StatusOK, "Owl card", "No longer on sale", "!€2.50")
	})
}

func enterListing(staff *rig.Client, namesAndValues ...string) *rig.Form {
	return staff.Get("/admin/books/listing").Form("main form").Fill("condition", "").Fill(namesAndValues...)
}

func TestAListingIsEnteredByHand(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.stock(shelves(newEmma))
		staff := s.editor()
		refused := enterListing(staff, "isbn", string(rig.ISBN(1)), "condition", "Very good", "remark", "Jacket <b>faded").Attach("photos", picture(t, 3000, 4000)).Press("")
		form := refused.Is(http.StatusUnprocessableEntity, "Give its price").Form("main form").Fill("price", "6")
		done := form.Press("").Is(http.StatusOK, "It is on the site")
		rig.Equal(t, "a second click", form.Press("").Path, done.Path)
		form.Fill("price", "60").Press("").Is(http.StatusConflict, "has already put “Emma” on the site, at €6.00")
		rig.Equal(t, "the page", s.listings(), "New|€16.99 5 in stock|Used: very good|€6.00 1 in stock")
		page := s.Get(bookPath(1)).Is(http.StatusOK, "Jacket &lt;b&gt;faded")
		s.Get(page.Find(".photos img").AttrOr("src", "")).Is(http.StatusOK)
		code := keyOf(t, page, "Used")

		edit := func() *rig.Form { return staff.Get("/admin/books/" + code).Form("#correction") }
		for n := 2; n <= listings.MaxPhotos; n++ {
			edit().Attach("photos", picture(t, 100+n, 100)).Press("").Is(http.StatusOK)
		}
		edit().Attach("photos", picture(t, 99, 100)).Press("").Is(http.StatusUnprocessableEntity, "the limit is 6")
		edit().Attach("photos", []byte("%PDF")).Press("").Is(http.StatusUnprocessableEntity, "was not taken")

		// Neither a file that lacks it nor one that names it changes it, and nor does time.
		s.clock.Advance(24 * time.Hour)
		s.stock(shelves(newEmma))
		s.run(shelves(newEmma, "$1,"+code+",Emma,,,6.00,1,Very good,"), "stock", "import", "-").says("entered by hand")
		s.clock.Advance(400 * 24 * time.Hour)
		rig.Check(t, s.app.Store.RemoveUnused(t.Context()))
		s.stock(shelves(newEmma))
		rig.Equal(t, "after a year", s.listings(), "New|€16.99 5 in stock|Used: very good|€6.00 1 in stock")

		s.replaceWith(s.backUp())
		s.catchUp()
		photos := s.Get(bookPath(1)).Find(".photos img")
		rig.Equal(t, "photographs after a restore", photos.Length(), listings.MaxPhotos)
		s.Get(photos.Last().AttrOr("src", "")).Is(http.StatusOK)

		staff = s.signIn("editor@shop.example")
		staff.Get("/admin/books/" + code).Form("form:has([name=was_count]):not(#correction)").Press("0").Is(http.StatusOK)
		rig.Equal(t, "once it is sold", s.listings(), "€16.99 5 in stock")
		enterListing(staff, "isbn", string(rig.ISBN(2)), "price", "5").Press("").Is(http.StatusUnprocessableEntity, "No title was found")
		enterListing(staff, "title", "Map", "condition", "?", "price", "5").Press("").Is(http.StatusUnprocessableEntity, "new or used")
		enterListing(staff, "isbn", string(rig.ISBN(3)), "title", "Odd", "condition", "Good", "price", "5").Press("").
			Form("form:has([name=was_count]):not(#correction)").Press("0")
		s.Get(bookPath(3)).Is(http.StatusOK, "Sold out", "!/reserve")
		enterListing(staff, "price", "5").Press("").Is(http.StatusUnprocessableEntity, "or else a title")
	})
}

func TestAShopWithoutATillSellsWhatItEnters(t *testing.T) {
	eachShop(t, ordering, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterListing(staff, "title", "Map of the bay", "section", "Maps", "condition", "used", "price", "40").Press("").Is(http.StatusOK)
		enterListing(staff, "isbn", string(rig.ISBN(2)), "signed", "1", "price", "30").Press("").Is(http.StatusOK, "Book 2")
		s.catchUp()
		s.Get("/books").Is(http.StatusOK, "Map of the bay", "Book 2", "Signed from €30.00")
		path := s.Get("/search?q=map+bay").Find("main a:contains('Map of')").AttrOr("href", "")
		s.reserveForAnn(strings.TrimPrefix(path, "/books/")).Is(http.StatusOK)
		move(staff, "collected", 1)
		s.catchUp()
		s.Get(path).Is(http.StatusOK, "Sold out", "!Reserve", "!Order")
		s.Get("/search?q=bay").Is(http.StatusOK, "!Map of the bay")
	})
}

func TestASourcesVariantsAreListings(t *testing.T) {
	for _, source := range []string{"woocommerce", "shopify", "square"} {
		t.Run(source, func(t *testing.T) {
			eachShop(t, ordering, func(t *testing.T, s *shop) {
				s = s.startServer(settings{"supplier.yaml": s.supplier.SettingsAs(source)})
				fresh, used := newVariant, usedVariant
				has := func(want string, variants ...rig.Variant) {
					t.Helper()
					s.nextVariants(variants...)
					rig.Equal(t, fmt.Sprint(variants), s.listings(), want)
				}
				s.supplier.SetVariants(rig.ISBN(1), used)
				s.publish("Picks", rig.ISBN(1))
				has("Used: good|€3.50 1 in stock", used)
				status := s.reserve("Ann", 1)
				has("New|€16.99 5 in stock|Used: good|€3.50 Sold out", used, fresh)
				s.Get(status.Path).Is(http.StatusOK, "Used: good")
				move(s.editor(), "cancelled", 1)
				s.Get("/posts/picks").Is(http.StatusOK, "€16.99", "Used from €3.50")

				code := keyOf(t, s.Get(bookPath(1)), "Used")
				used.Price = "4.00"
				has("New|€16.99 5 in stock|Used: good|€4.00 1 in stock", fresh, used)
				rig.Equal(t, "its code", keyOf(t, s.Get(bookPath(1)), "Used"), code)
				has("€16.99 5 in stock", fresh)
				isCode := func(key string) bool { return listings.IsCode(book.ISBN(key)) }
				rig.Equal(t, "the source has had a code", slices.ContainsFunc(slices.Concat(s.supplier.Calls()...), isCode), false)
			})
		})
	}
}
