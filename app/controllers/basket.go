package controllers

import (
	"cmp"
	"crypto/rand"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/checkout"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

// basketInput is what the basket's form has besides visitorInput. The maps are by ISBN.
type basketInput struct {
	Update     bool              `form:"update"`
	Remove     string            `form:"remove"`
	Quantities map[string]string `form:"quantity-*"`
	Seen       map[string]string `form:"seen-*"`
	ToOrder    map[string]string `form:"order-*"` // how many copies the form said would have to be ordered
	Rates      string            `form:"rates"`   // the checkout.Rules.Fingerprint of its totals
}

// Basket shows the basket, with the form that orders it.
func (r *Reservations) Basket(c echo.Context) error {
	basket, err := r.currentBasket(c, r.cookieBasket(c))
	if err != nil {
		return err
	}
	form := views.ReserveForm{Token: basket.Token}
	r.recallUnpaid(c, basket, &form)
	r.resume(c, &form)
	r.saveCount(c, basket) // its order may have been placed, and the reply lost
	return r.showBasket(c, http.StatusOK, basket, form, nil)
}

// SubmitBasket adds a book to the basket, changes it, or orders it.
func (r *Reservations) SubmitBasket(c echo.Context) error {
	var in basketInput
	web.Bind(c, &in)
	sent := r.cookieBasket(c)
	basket, err := r.currentBasket(c, sent)
	adding := c.Request().Form.Has("isbn")
	if web.Status(err) == http.StatusNotFound || err != nil && adding {
		return err
	}
	if adding {
		return r.addToBasket(c, basket)
	}
	form, order := r.readVisitor(c, sent.Token)
	order.Form = r.readCheckout(c, &form)
	if sent.Token == form.Token && len(in.Quantities) > 0 {
		basket.Items = sent.Items // currentBasket empties it on a second click, which must keep what another tab added, as the first did
	}
	if in.Update || in.Remove != "" {
		form.Problems = models.Problems{} // the name and the contact may come later
	}
	ordered := r.applyQuantities(&basket, in, form.Problems)
	placed := false
	if err == nil && len(in.Quantities) == 0 { // with quantities, Place can tell a repeat from a new order
		placed, err = r.Store.OrderStore().Placed(c.Request().Context(), form.Token)
	}
	switch {
	case err != nil:
		return r.showBasket(c, r.refuse(c, &form, err), basket, form, in.Quantities)
	case placed:
		return r.afterOrdering(c, form.Token)
	case len(form.Problems) > 0:
		return r.showBasket(c, http.StatusUnprocessableEntity, basket, form, in.Quantities)
	case in.Update, in.Remove != "", len(ordered) == 0:
		r.saveBasket(c, basket)
		if len(basket.Items) == 0 {
			return c.Redirect(http.StatusSeeOther, views.BasketPath)
		}
		return r.showAgain(c, basket, form, noticeUpdated)
	}

	switch err := r.placeBasket(c, order, ordered, in); {
	case errors.Is(err, orders.ErrCopyGone):
		r.saveBasket(c, basket)
		return r.showAgain(c, basket, form, r.noticeOfShortage(c, basket))
	case errors.Is(err, orders.ErrPriceChanged):
		r.saveBasket(c, basket)
		return r.showAgain(c, basket, form, noticeRepriced)
	case err != nil:
		return r.showBasket(c, r.refuse(c, &form, err), basket, form, nil)
	}
	for _, item := range ordered { // what was added in another tab stays
		basket.Set(item.ISBN, 0)
	}
	basket.Token = rand.Text()
	r.saveBasket(c, basket)
	return r.afterOrdering(c, form.Token)
}

// readCheckout adds the checkout's fields to a form, as they were typed. It returns them as they are to be stored.
func (r *Reservations) readCheckout(c echo.Context, form *views.ReserveForm) checkout.Form {
	web.Bind(c, &form.Checkout)
	tidied := form.Checkout.Tidied()
	maps.Copy(form.Problems, models.FieldErrors(r.Views.Checkout.Check(tidied)).In(r.Views.Locale))
	return tidied
}

// noticeOfShortage offers to order the copies that have gone, if they all can be.
func (r *Reservations) noticeOfShortage(c echo.Context, basket orders.Basket) string {
	quotes, _ := r.desk().Quotes(c.Request().Context(), basket.Items, false) // without them, the other notice is true too
	tooFew := slices.ContainsFunc(quotes, func(q orders.Quote) bool { return orders.Promised(q.Promise) < q.Quantity })
	if !tooFew && slices.ContainsFunc(quotes, func(q orders.Quote) bool { return q.Order > 0 }) {
		return noticeChanged
	}
	return noticeTooFew
}

// applyQuantities changes the basket as the form says, and returns the books that the form had: all, if it had no quantities.
func (r *Reservations) applyQuantities(basket *orders.Basket, in basketInput, problems models.Problems) (onForm []orders.Item) {
	for _, written := range slices.Sorted(maps.Keys(in.Quantities)) {
		isbn, err := listings.ParseKey(written)
		if err != nil || written == in.Remove {
			basket.Set(isbn, 0)
		} else if quantity, ok := parseQuantity(in.Quantities[written], 0); !ok || !basket.Set(isbn, quantity) {
			problems["quantity-"+written] = r.badQuantity()
		}
	}
	return slices.DeleteFunc(slices.Clone(basket.Items), func(item orders.Item) bool {
		_, had := in.Quantities[string(item.ISBN)]
		return !had && len(in.Quantities) > 0
	})
}

func (r *Reservations) placeBasket(c echo.Context, order orders.NewOrder, items []orders.Item, in basketInput) error {
	ctx := c.Request().Context()
	if order.Form.IsSale() && in.Rates != "" && in.Rates != r.Views.Checkout.Fingerprint() {
		return orders.ErrPriceChanged
	}
	order.AsOffered = true
	order.Seen = map[book.ISBN]string{}
	quotes, err := r.desk().Quotes(ctx, items, false)
	if err != nil {
		return err
	}
	if len(quotes) == 0 || len(in.Quantities) > 0 && len(quotes) < len(items) { // a book has left the site
		return orders.ErrCopyGone
	}
	for _, quote := range quotes {
		wanted := orders.WantedBook{ISBN: quote.ISBN, Quantity: quote.Quantity}
		wanted.MayOrder, _ = strconv.Atoi(in.ToOrder[string(quote.ISBN)]) // 0 if the form did not say
		wanted.SeenPrice, err = r.seenPrice(ctx, quote.Shown, in.Seen[string(quote.ISBN)])
		if err != nil {
			return err
		}
		order.Books = append(order.Books, wanted)
		order.Seen[quote.ISBN] = seenKind(quote.Shown, in.Seen[string(quote.ISBN)])
	}
	return r.desk().Place(ctx, order, web.Client(c))
}

// showBasket renders the basket. typed holds quantities that are to be shown as they were typed.
func (r *Reservations) showBasket(c echo.Context, status int, basket orders.Basket, form views.ReserveForm, typed map[string]string) error {
	ctx := c.Request().Context()
	quotes, err := r.desk().Quotes(ctx, basket.Items, c.Request().Method == http.MethodGet)
	var key []byte
	if err == nil && len(quotes) > 0 {
		key, err = r.Store.DB().SigningKey(ctx)
	}
	if err != nil { // the form must still come back, with what the cookie knows
		status = r.refuse(c, &form, err)
		quotes = make([]orders.Quote, len(basket.Items))
		for i, item := range basket.Items {
			quotes[i].ISBN, quotes[i].Quantity = item.ISBN, item.Quantity
		}
	}
	lines := make([]views.BasketLine, len(quotes))
	for i, quote := range quotes {
		lines[i] = views.BasketLine{
			Quote: quote, Seen: signOffer(key, quote.Copy, r.Store.Now()), Typed: cmp.Or(typed[string(quote.ISBN)], strconv.Itoa(quote.Quantity)),
		}
	}
	r.allowProvider(c)
	return web.Render(c, status, r.Views.Basket(lines, form))
}
