package admin

import (
	"maps"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/lang"
)

// This file asks staff to confirm a doubtful correction. Each question is recorded in in.Was, which the form sends back, so
// submitting the same form a second time confirms it.

// askAboutClashes names the fields that staff changed, and that have also changed to something else since the form was shown.
func (a *Controller) askAboutClashes(in bookInput, b *models.Book, errs models.FieldErrors) {
	stored := a.bookFormOf(b).Was
	fields := in.Listing.texts()
	maps.Copy(fields, map[string]*string{
		"title": in.Title, "authors": in.Authors, "description": in.Description, "price": in.Price, "stock": in.Stock, "count": in.Count,
	})
	for name, typed := range fields {
		was, sent := in.Was[name]
		now := stored.Get("was_" + name)
		if !sent || !in.changed(name, typed) || sameWords(now, was) || sameWords(now, *typed) {
			continue
		}
		in.Was[name] = now
		if name == "stock" {
			now = a.Shop.T("stock." + now)
		}
		errs[name] = lang.Error("invalid.changed_meanwhile", "Text", now)
		if in.Was[name] == "" {
			errs[name] = lang.Error("invalid.emptied_meanwhile")
		}
	}
	was, sent := in.Was["cover"]
	now := b.Correction.Cover
	if sent && in.changed("cover", in.Cover) && now != was && now != *in.Cover {
		in.Was["cover"] = now
		errs["picture"] = lang.Error("book_form.cover_changed_meanwhile")
	}
}

// sameWords ignores white space, which a form tidies.
func sameWords(a, b string) bool {
	return strings.Join(strings.Fields(a), " ") == strings.Join(strings.Fields(b), " ")
}

// askAboutPrice doubts a typed price that is ten times the one on the site, or a tenth of it, as when the decimal mark is missed.
func (a *Controller) askAboutPrice(in bookInput, shown, entered book.Money, errs models.FieldErrors) {
	_, fromForm := in.Was["price"]
	if !fromForm || !in.changed("price", in.Price) || errs["price"] != nil || !entered.Known() {
		return
	}
	tenfold := shown.Known() && (entered.Minor >= 10*shown.Minor || shown.Minor >= 10*entered.Minor)
	switch {
	case entered.Minor == 0:
		errs["price"] = lang.Error("book_form.zero_price")
	case tenfold && in.Was["doubted"] != *in.Price:
		in.Was["doubted"] = *in.Price
		errs["price"] = lang.Error("book_form.odd_price", "Price", a.Shop.Price(entered), "Shown", a.Shop.Price(shown))
	}
}
