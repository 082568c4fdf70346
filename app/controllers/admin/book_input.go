package admin

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/covers"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// bookInput is the form that enters or corrects a book. A nil field was not sent, and is left as it is.
type bookInput struct {
	ISBN          string  `form:"isbn"`
	Title         *string `form:"title"`
	Authors       *string `form:"authors,multiline"`
	Description   *string `form:"description,multiline"`
	Price         *string `form:"price"`
	Stock         *string `form:"stock"`
	Count         *string `form:"count"`
	Cover         *string `form:"cover"`
	RemovePicture bool    `form:"remove_picture"`
	Refresh       bool    `form:"refresh"`
	OnSite        string  `form:"on_site"`    // a tick, which counts only beside was_on_site
	KeepOffer     bool    `form:"keep_offer"` // staff confirm their price and stock against newer ones

	Listing listingInput

	// Was holds each field's value from when the form was first shown.
	Was map[string]string `form:"was_*,multiline"`
}

func valueOf(field *string) string {
	if field == nil {
		return ""
	}
	return *field
}

// changed reports whether staff edited a field. Only such fields are saved, so that the form neither
// undoes a colleague's correction nor turns the supplier's text into a correction of its own.
func (in bookInput) changed(name string, field *string) bool {
	return field != nil && *field != in.Was[name]
}

func (in bookInput) changedOffer() bool {
	return in.changed("price", in.Price) || in.changed("stock", in.Stock) || in.changed("count", in.Count)
}

// form returns the input for the view to show again.
func (in bookInput) form(problems models.Problems) views.BookForm {
	was := url.Values{}
	for _, name := range []string{"title", "authors", "description", "price", "stock", "count", "cover", "on_site", "doubted", "signed", "dedication", "photos"} {
		was.Set("was_"+name, in.Was[name])
	}
	for name := range in.Listing.texts() {
		was.Set("was_"+name, in.Was[name])
	}
	return views.BookForm{
		ISBN: in.ISBN, Title: valueOf(in.Title), Authors: valueOf(in.Authors), Description: valueOf(in.Description),
		Price: valueOf(in.Price), Stock: book.Availability(valueOf(in.Stock)), Count: valueOf(in.Count), Cover: valueOf(in.Cover),
		OnSite: in.OnSite != "", Listing: in.Listing.values(), Was: was, Problems: problems,
	}
}

// bookFormOf returns the form for a book as it is stored.
func (a *Controller) bookFormOf(b *models.Book) views.BookForm {
	c := b.Copy()
	var entered book.Offer
	if b.OfferCorrected() {
		entered = b.Correction.Offer
	}
	was := map[string]string{
		"title": c.Title, "authors": strings.Join(c.Authors, "\n"), "description": c.Description,
		"price": a.Shop.Amount(entered.Price), "stock": string(entered.Stock), "cover": b.Correction.Cover,
	}
	if entered.Count > 0 { // the field is what is in the shop now
		was["count"] = strconv.Itoa(max(0, entered.Count-b.Collected))
	}
	if !b.Stocked() && b.OnSite() {
		was["on_site"] = "1"
	}
	listing := listingValuesOf(b)
	for name := range listing {
		was[name] = listing.Get(name)
	}
	was["photos"] = strings.Join(listing["photo"], " ")
	form := bookInput{
		Title: new(was["title"]), Authors: new(was["authors"]), Description: new(was["description"]),
		Price: new(was["price"]), Stock: new(was["stock"]), Count: new(was["count"]), Cover: new(was["cover"]), OnSite: was["on_site"], Was: was,
	}.form(nil)
	form.Listing = listing
	return form
}

// readBookForm binds the form, stores its picture, and applies what was changed to correction.
func (a *Controller) readBookForm(c echo.Context, correction *models.Correction) (in bookInput, errs models.FieldErrors, err error) {
	errs = web.Bind(c, &in)
	maps.Copy(errs, web.Bind(c, &in.Listing))
	if typed := in.Listing.Section; valueOf(typed) != "" && in.changed("section", typed) {
		*typed = a.sectionAsSpelled(c.Request().Context(), *typed)
	}
	in.applyListing(correction, errs)
	in.Listing.Photos, err = a.applyPhotos(c, in, &correction.Listing, errs)
	if err != nil {
		return in, errs, err
	}
	if in.changed("title", in.Title) {
		errs.Limit("title", lang.M("field.title"), *in.Title, book.MaxTitle)
		correction.Details.Title = *in.Title
	}
	if in.changed("description", in.Description) {
		errs.Limit("description", lang.M("field.blurb"), *in.Description, book.MaxDescription)
		correction.Details.Description = *in.Description
	}
	if in.changed("authors", in.Authors) {
		correction.Details.Authors = parseAuthors(*in.Authors, errs)
	}
	if in.changed("price", in.Price) {
		correction.Offer.Price = a.parsePrice(*in.Price, errs)
	}
	stock := book.Availability(valueOf(in.Stock))
	if in.changed("stock", in.Stock) && slices.Contains([]book.Availability{book.Unknown, book.InStock, book.OnOrder, book.SoldOut}, stock) {
		correction.Offer.Stock = stock
		if stock != book.InStock {
			correction.Offer.Count = 0
		}
	}
	if in.changed("count", in.Count) {
		applyCount(*in.Count, correction, errs)
	}
	if in.changed("on_site", &in.OnSite) {
		correction.OnSiteSince = time.Time{}
		if in.OnSite != "" {
			correction.OnSiteSince = a.Store.Now()
		}
	}
	cover, err := a.storePicture(c, pictureInput{valueOf(in.Cover), in.RemovePicture, covers.MaxWidth, covers.MaxHeight}, errs)
	if in.Cover != nil && cover != in.Was["cover"] {
		correction.Cover = cover
	}
	in.Cover = &cover
	return in, errs, err
}

func (a *Controller) parsePrice(typed string, errs models.FieldErrors) book.Money {
	if typed == "" {
		return book.Money{}
	}
	price, err := bookapi.ParsePrice(typed, a.Shop.Site.Currency)
	if err != nil {
		errs["price"] = err
	}
	return price
}

// maxCount is the most copies that staff can enter.
const maxCount = 9999

// applyCount enters a new count, which also decides whether the book is in stock. An empty one leaves it uncounted.
func applyCount(typed string, correction *models.Correction, errs models.FieldErrors) {
	count, err := strconv.Atoi(cmp.Or(typed, "0"))
	switch {
	case err != nil || count < 0 || count > maxCount:
		errs["count"] = lang.Error("book_form.bad_count", "Limit", maxCount)
	case count > 0:
		correction.Offer.Stock = book.InStock
	case typed != "" && correction.Offer.Stock != book.OnOrder:
		correction.Offer.Stock = book.SoldOut
	}
	correction.Offer.Count = count
	correction.CountedAt = time.Time{}
}

// parseAuthors reads one name from each line.
func parseAuthors(lines string, errs models.FieldErrors) (authors []string) {
	for line := range strings.Lines(lines) {
		if name := web.Line(line); name != "" {
			errs.Limit("authors", lang.M("field.author"), name, book.MaxName)
			authors = append(authors, name)
		}
	}
	if len(authors) > book.MaxAuthors {
		errs["authors"] = lang.Error("invalid.too_many_authors", "Number", len(authors), "Limit", book.MaxAuthors)
	}
	return authors
}
