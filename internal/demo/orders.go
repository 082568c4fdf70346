package demo

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/checkout"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	"shelftalker/internal/payments/pretend"
)

const bookseller = "The front counter (demo)"

// Seeder makes the demo's orders, by the same steps as customers and staff would.
type Seeder struct {
	Store    *models.Store
	Desk     orders.Desk // with the account as its provider
	Account  *pretend.Account
	Describe func(*orders.Order, orders.Bill) payments.Request

	inStock, soldOut []book.ISBN // those that no order has yet
	err              error       // the first; once there is one, no step does anything
}

// Seed does nothing if the shop has had a payment.
func (s Seeder) Seed(ctx context.Context) error {
	if seeded, err := payments.Any(s.Store.DB().Read(ctx)); seeded || err != nil {
		return err
	}
	s.Desk.Cache = storedStock{s.Store}
	if err := s.chooseBooks(ctx); err != nil || len(s.inStock) < 12 || len(s.soldOut) == 0 { // the stock may have been cleared
		return err
	}
	collect := checkout.Form{Delivery: checkout.Collect, Payment: checkout.Online}
	post := checkout.Form{Delivery: checkout.Post, Payment: checkout.Online, Address: "2 Demo Street", City: "Exampletown", Country: "IE"}
	gift, byTransfer := post, post
	gift.Gift, gift.Recipient, gift.Message = true, "A Lucky Aunt (demo)", "Happy birthday! Read the thin one first."
	byTransfer.Payment = checkout.Later

	s.move(ctx, s.pay(ctx, s.order(ctx, "Parcel Gone", post, s.take(1)...), pretend.Succeeded), orders.ActionCollect)
	s.move(ctx, s.pay(ctx, s.order(ctx, "Money Back", collect, s.take(1)...), pretend.Succeeded), orders.ActionCancel)
	s.withdraw(ctx, s.move(ctx, s.pay(ctx, s.order(ctx, "Second Thoughts", post, s.take(1)...), pretend.Succeeded), orders.ActionCollect))
	s.move(ctx, s.pay(ctx, s.order(ctx, "Gift Giver", gift, s.take(2)...), pretend.Succeeded), orders.ActionReady)
	s.move(ctx, s.pay(ctx, s.order(ctx, "Calling In", collect, s.take(1)...), pretend.Succeeded), orders.ActionReady)
	s.pay(ctx, s.order(ctx, "Half and Half", post, append(s.take(1), s.soldOut[0])...), pretend.Succeeded)
	s.pay(ctx, s.order(ctx, "Slow Debit", collect, s.take(1)...), pretend.Processing)
	s.order(ctx, "Bank Transfer", byTransfer, s.take(2)...)
	s.order(ctx, "Just Reserving", checkout.Form{}, s.take(1)...)
	s.seats(ctx, collect)
	return s.err
}

// storedStock takes the stock as it is stored, since the demo's supplier is slow on purpose.
type storedStock struct{ store *models.Store }

func (s storedStock) CheckStock(ctx context.Context, isbn book.ISBN) (book.Copy, bool) {
	b, err := s.store.Book(ctx, isbn)
	if err != nil {
		return book.Copy{}, false
	}
	return b.Copy(), true
}

func (storedStock) Show(context.Context, []book.Copy, bool) []book.Shown { return nil }

// chooseBooks puts those with most copies first, so that the orders sell nothing out.
func (s *Seeder) chooseBooks(ctx context.Context) error {
	isbns, err := s.Store.AllISBNs(ctx)
	books, readErr := s.Store.PublicBooks(ctx, isbns)
	for _, isbn := range slices.Sorted(slices.Values(isbns)) {
		switch b := books[isbn]; {
		case b == nil || listings.IsCode(isbn) || !b.Copy().Price.Known():
		case b.Copy().Count > 1:
			s.inStock = append(s.inStock, isbn)
		case b.Copy().MustBeOrdered():
			s.soldOut = append(s.soldOut, isbn)
		}
	}
	slices.SortStableFunc(s.inStock, func(a, b book.ISBN) int { return books[b].Copy().Count - books[a].Copy().Count })
	return errors.Join(err, readErr)
}

func (s *Seeder) take(count int) (isbns []book.ISBN) {
	isbns, s.inStock = s.inStock[:count:count], s.inStock[count:]
	return isbns
}

// step calls do, unless an earlier step has failed, and returns the order with a token as it then is.
func (s *Seeder) step(ctx context.Context, token string, do func() error) *orders.Order {
	if s.err == nil {
		s.err = do()
	}
	order, err := s.Desk.Store.OrderByToken(ctx, token)
	s.err = cmp.Or(s.err, err)
	return cmp.Or(order, &orders.Order{})
}

func (s *Seeder) order(ctx context.Context, name string, form checkout.Form, isbns ...book.ISBN) *orders.Order {
	asked := orders.NewOrder{Token: rand.Text(), Name: name + " (demo)", Email: strings.ToLower(strings.Fields(name)[0]) + "@home.example", Form: form}
	for _, isbn := range isbns {
		stored, _ := s.Desk.Cache.CheckStock(ctx, isbn)
		asked.Books = append(asked.Books, orders.WantedBook{ISBN: isbn, Quantity: 1, MayOrder: 1, SeenPrice: stored.Price})
	}
	return s.step(ctx, asked.Token, func() error { return s.Desk.PlaceForStaff(ctx, asked) })
}

func (s *Seeder) pay(ctx context.Context, order *orders.Order, outcome string) *orders.Order {
	var address string
	order = s.step(ctx, order.Token, func() (err error) {
		address, err = s.Desk.Pay(ctx, order, s.Describe)
		if err != nil {
			return fmt.Errorf("the order of %s: %w", order.Name, err)
		}
		return nil
	})
	return s.step(ctx, order.Token, func() error {
		s.Account.Pay(path.Base(address), outcome)
		return s.Desk.CheckPayment(ctx, order)
	})
}

func lineIDs(order *orders.Order) (ids []int64) {
	for _, l := range order.Lines {
		ids = append(ids, l.ID)
	}
	return ids
}

func (s *Seeder) move(ctx context.Context, order *orders.Order, action orders.Action) *orders.Order {
	return s.step(ctx, order.Token, func() error {
		_, err := s.Desk.Store.Move(ctx, orders.Move{IDs: lineIDs(order), Action: action, By: bookseller, Tracking: "DEMO123456789"}, s.Desk.Terms())
		return err
	})
}

func (s *Seeder) withdraw(ctx context.Context, order *orders.Order) {
	s.step(ctx, order.Token, func() error { return s.Desk.Store.Withdraw(ctx, order.ID, lineIDs(order), s.Desk.Terms()) })
}

// seats gives the next event seats at a price, and the one after it free ones. Each gets some guests.
func (s *Seeder) seats(ctx context.Context, online checkout.Form) {
	events, err := s.Store.EventsEndingAfter(ctx, s.Store.Now(), 2)
	s.err = cmp.Or(s.err, err)
	for i, event := range events {
		code := listings.SeatsCode(event.Token)
		offer := book.Offer{Price: book.Money{Minor: []int64{600, 0}[i], Currency: s.Desk.Rules.Currency}, Stock: book.InStock, Count: 24}
		seats := models.Correction{Details: book.Details{Title: event.Title}, Offer: offer, Overrides: true, Listing: listings.Entered{ByHand: true, SeatsAt: event.ID}}
		s.err = cmp.Or(s.err, s.Store.CorrectBook(ctx, code, seats))
		s.order(ctx, "Back Row", checkout.Form{}, code)
		if offer.Price.Minor > 0 {
			s.pay(ctx, s.order(ctx, "Front Row", online, code), pretend.Succeeded)
		}
	}
}
