package orders

import (
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// Item is some copies of a book.
type Item struct {
	ISBN     book.ISBN
	Quantity int
}

// Basket is what a visitor has chosen so far. It lives in their cookie, so the shop stores nothing until they order.
type Basket struct {
	Token string // of the order that it will become, so that sending it twice makes one order
	Items []Item
}

// Quantity returns how many copies of a book the basket has.
func (b *Basket) Quantity(isbn book.ISBN) int {
	if at := b.index(isbn); at >= 0 {
		return b.Items[at].Quantity
	}
	return 0
}

func (b *Basket) index(isbn book.ISBN) int {
	return slices.IndexFunc(b.Items, func(item Item) bool { return item.ISBN == isbn })
}

// Set changes a book's quantity, and 0 removes it. It reports false, and changes nothing, if that would pass a limit.
func (b *Basket) Set(isbn book.ISBN, quantity int) bool {
	switch at := b.index(isbn); {
	case quantity < 0, quantity > MaxQuantity, quantity > 0 && at < 0 && len(b.Items) == MaxBooks:
		return false
	case at >= 0 && quantity == 0:
		b.Items = slices.Delete(b.Items, at, at+1)
	case at >= 0:
		b.Items[at].Quantity = quantity
	case quantity > 0:
		b.Items = append(b.Items, Item{isbn, quantity})
	}
	return true
}

// String is the cookie's value: TOKEN.ISBN-QUANTITY.ISBN-QUANTITY and so on.
func (b *Basket) String() string {
	parts := []string{b.Token}
	for _, item := range b.Items {
		parts = append(parts, string(item.ISBN)+"-"+strconv.Itoa(item.Quantity))
	}
	return strings.Join(parts, ".")
}

// ParseBasket reads what String wrote. It passes over any damaged item, and leaves checking the token to its caller.
func ParseBasket(cookie string) Basket {
	token, items, _ := strings.Cut(cookie, ".")
	basket := Basket{Token: token}
	for item := range strings.SplitSeq(items, ".") {
		written, count, _ := strings.Cut(item, "-")
		isbn, isbnErr := listings.ParseKey(written)
		if quantity, err := strconv.Atoi(count); isbnErr == nil && err == nil {
			basket.Set(isbn, quantity)
		}
	}
	return basket
}
