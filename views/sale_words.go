package views

import (
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
)

// This file has the words for an order's money, which its page, its mails and the desk share.

// ForOrder is T, with other words for an order that is more than a reservation. The message "status.title" is looked for as
// "status_title" in the groups for seats, for parcels and for sales, as far as those fit the order.
func (s internalPages) ForOrder(order *orders.Order, id string, namesAndValues ...any) string {
	name := strings.ReplaceAll(id, ".", "_")
	for _, group := range []struct {
		prefix string
		fits   bool
	}{{"for_seats.", order.OnlySeats()}, {"for_post.", order.ByPost()}, {"for_sale.", order.HasMoney() || order.OnlySeats()}} {
		if group.fits && s.Has(group.prefix+name) {
			return s.T(group.prefix+name, namesAndValues...)
		}
	}
	return s.T(id, namesAndValues...)
}

// sumLine is a line of an order's account.
type sumLine struct {
	Label, Amount string
	Strong        bool
}

// Sums says what an order comes to, what is paid and what is due. Lines that would be nothing are left out.
func (s internalPages) Sums(order *orders.Order) (lines []sumLine) {
	add := func(id string, amount book.Money, strong bool) {
		if amount.Minor > 0 {
			lines = append(lines, sumLine{s.T(id), s.Price(amount), strong})
		}
	}
	ledger := order.Ledger
	whole, now := order.WholeBill(), order.Bill()
	processing := ledger.Sum(payments.Processing)
	add("sums.postage", order.PostageShown(), false)
	add("sums.tax", whole.Money(whole.Tax+ledger.Kept().Tax+processing.Tax), false)
	add("basket.total", order.Total(), false)
	add("sums.paid", ledger.Sum(payments.Paid).Total(), false)
	add("sums.processing", processing.Total(), false)
	add("sums.refunded", ledger.SumOfRefunds((*payments.Refund).Sent).Total(), false)
	add("sums.to_refund", ledger.SumOfRefunds(func(r *payments.Refund) bool { return r.Counts() && !r.Sent() }).Total(), false)
	if !order.IsSale() {
		add("sums.in_shop", whole.Total(), true)
		return lines
	}
	add("sums.due", now.Total(), true)
	add("sums.due_later", whole.Money(order.ToPay().Minor-now.Total().Minor), false)
	return lines
}

// MoneyOfLine says in a word or two whether a line is paid for; "" if there is nothing to say.
func (s internalPages) MoneyOfLine(l *orders.Line) string {
	refund := l.Order.Ledger.Refund(l.RefundID)
	switch {
	case l.Paid && l.Payment().Test:
		return s.T("line_money.paid_test")
	case l.Paid:
		return s.T("line_money.paid")
	case l.Payment().State == payments.Processing:
		return s.T("line_money.processing")
	case !l.Stands() && refund.Sent():
		return s.T("line_money.refunded")
	case !l.Stands() && refund.ID != 0 && refund.Counts():
		return s.T("line_money.to_refund")
	case !l.Unpaid() || !l.Order.HasMoney():
		return ""
	case !l.Order.IsSale():
		return s.T("line_money.in_shop")
	case l.IsDue():
		return s.T("line_money.due")
	}
	return s.T("line_money.later")
}

// nextStepOfSale is nextStep for an order that is paid for or posted, or is only for seats.
func (s *Shop) nextStepOfSale(order *orders.Order) string {
	open := order.Open()
	bill := order.Bill()
	has := func(condition func(*orders.Line) bool) bool { return len(order.Where(condition)) > 0 }
	ready := order.Where(func(l *orders.Line) bool { return l.Status == orders.StatusReady && !l.Unreleased() && !l.Seat })
	switch {
	case order.OnlySeats() && has(func(l *orders.Line) bool { return l.Status.Open() && l.EventNow.Cancelled }):
		return s.T("next.called_off")
	case order.Tentative() && len(open) > 0 && open[0].EndsAt != nil:
		return s.T("next.tentative", "Time", s.Time(*open[0].EndsAt))
	case has(func(l *orders.Line) bool { return l.Withdrawing }):
		return s.T("next.withdrawing")
	case order.IsSale() && bill.Some() && order.Ledger.Latest(payments.Failed).ID > order.Ledger.Latest(payments.Paid).ID:
		return s.T("next.failed", "Price", s.Price(bill.Total()))
	case order.IsSale() && bill.Some():
		return s.Internal().ForOrder(order, "next.due", "Price", s.Price(bill.Total()))
	case len(open) == 0:
		return s.endOfSale(order)
	case order.Ledger.Sum(payments.Processing).Some():
		return s.T("next.processing")
	case order.OnlySeats() && has(func(l *orders.Line) bool { return l.State() == "booked" && l.Unpaid() }):
		return s.T("next.booked_unpaid")
	case order.OnlySeats() && has(func(l *orders.Line) bool { return l.State() == "booked" }):
		return s.T("next.booked")
	case order.OnlySeats():
		return s.T("next.see_below")
	case order.ByPost() && has((*orders.Line).Unpaid) && orders.AnyPaid(open):
		return s.T("next.part_paid") + " " + s.howWeTell(order)
	case order.ByPost() && has((*orders.Line).Unpaid):
		return s.T("next.pay_when_here") + " " + s.howWeTell(order)
	case order.ByPost():
		return s.T("next.will_post") + " " + s.howWeTell(order)
	case len(ready) > 0 && !slices.ContainsFunc(open, func(l orders.Line) bool { return !l.Seat && (l.Status != orders.StatusReady || l.Unreleased()) }):
		return s.T("next.come_all")
	case len(ready) > 0:
		return s.T("next.come")
	}
	return s.T("next.will_prepare") + " " + s.howWeTell(order)
}

func (s *Shop) howWeTell(order *orders.Order) string {
	switch {
	case order.Email != "" && s.HasMail:
		return s.T("next.by_mail")
	case order.Phone != "":
		return s.T("next.by_phone")
	}
	return s.T("next.on_page")
}

func (s *Shop) endOfSale(order *orders.Order) string {
	standing := order.Where((*orders.Line).Stands)
	switch {
	case order.Tentative() && !order.Ledger.Sum(payments.Paid).Some():
		return s.T("next.not_paid")
	case len(standing) == 0 && order.Lines[0].Lapsed && order.Lines[0].Status == orders.StatusCancelled:
		return s.Internal().ForOrder(order, "status.lapsed")
	case len(standing) == 0:
		return s.Internal().ForOrder(order, "status.cancelled")
	}
	return s.Internal().ForOrder(order, "status.collected")
}

// EventOfSeats says when and where an event is, on one line.
func (s internalPages) EventOfSeats(event facts.Event) string {
	post := &models.Post{Event: models.Event{Place: event.Place, Timing: models.Timing(event.Timing), Cancelled: event.Cancelled}}
	if !event.Start.IsZero() {
		post.Event.Start, post.Event.End = &event.Start, &event.End
	}
	return s.EventLine(post) + " · " + s.EventPlace(post)
}

// PaymentRequest gives the provider's page its words and its way back. Like a mail, it has nothing that the customer typed but their address.
func (s internalPages) PaymentRequest(order *orders.Order, bill orders.Bill) payments.Request {
	request := payments.Request{Reference: Reference(order.ID), Email: order.Email, Language: s.Tag, ReturnURL: s.URL + ReservationPath(order.Token) + "?returned"}
	for _, l := range bill.Lines {
		request.Items = append(request.Items, payments.Item{Name: s.TitleInMail(&l), Price: l.Price(), Quantity: l.Quantity})
	}
	if bill.Postage > 0 {
		request.Items = append(request.Items, payments.Item{Name: s.T("sums.postage"), Price: bill.Money(bill.Postage), Quantity: 1})
	}
	if bill.Tax > 0 {
		request.Items = append(request.Items, payments.Item{Name: s.T("sums.tax"), Price: bill.Money(bill.Tax), Quantity: 1})
	}
	return request
}
