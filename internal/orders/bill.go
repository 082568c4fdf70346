package orders

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/checkout"
	"shelftalker/internal/payments"
)

// This file computes what an order costs and what is due. Nothing of that is stored: a line, and the postage, only name the
// payment that is for them. The methods of Order need all its lines.

// Postage is what an order keeps of its postage.
type Postage struct {
	checkout.Rate `gorm:"embedded"` // of its zone, when it was ordered
	// Agreed is the most that the customer pays. So if the shop cannot supply a book, postage that was free stays free.
	Agreed int64
	Waived bool // by staff

	PaymentID, RefundID int64 // as in Line
}

// Bill is some lines that are paid for together, and what they come to.
type Bill struct {
	Lines []Line
	payments.Amount
}

// PaymentState is how an order's money stands, in one word. It names a message in the group payment_state.
type PaymentState string

// The states.
const (
	NoPayment PaymentState = "none" // nothing is paid or due. A reservation that is paid for at the till stays so
	Due       PaymentState = "due"
	Paid      PaymentState = "paid" // though more may become due
	Refunded  PaymentState = "refunded"
)

// Stands reports whether the line is still part of the sale: it is neither cancelled nor returned.
func (l *Line) Stands() bool { return l.Status != StatusCancelled && !l.Returned }

// ByPost reports whether the line goes in a parcel.
func (l *Line) ByPost() bool { return l.Order != nil && l.Order.ByPost() && !l.Seat }

// Posted reports whether it has gone in one. Its status is then "collected".
func (l *Line) Posted() bool { return l.ByPost() && l.Status == StatusCollected }

// Priced reports whether the line has a price that its order can be paid in.
func (l *Line) Priced() bool {
	return l.Price().Known() && (l.Order.Currency == "" || l.Order.Currency == l.Price().Currency)
}

// Cost is the price of all the line's copies.
func (l *Line) Cost() book.Money {
	return book.Money{Minor: l.Price().Minor * int64(l.Quantity), Currency: l.Price().Currency}
}

// CostWithTax is Cost, with any tax that is added to it.
func (l *Line) CostWithTax() book.Money {
	cost := l.Cost()
	cost.Minor += l.Order.TaxRate.On(cost.Minor)
	return cost
}

// Payment returns the one that is for the line, or an empty one.
func (l *Line) Payment() *payments.Payment { return l.Order.Ledger.Payment(l.PaymentID) }

// Unpaid reports whether the shop is yet to get money for the line. One that was collected is taken to have been paid for at the till.
func (l *Line) Unpaid() bool {
	return !l.Paid && !l.free() && !l.Erased && l.Stands() && (l.Status.Open() || l.Posted())
}

func (l *Line) free() bool { return l.Priced() && l.Price().Minor == 0 }

func (l *Line) payable() bool {
	return l.Unpaid() && l.Priced() && l.Payment().State != payments.Processing
}

// inHand reports whether the shop has the line's copies, or has asked for payment without them.
func (l *Line) inHand() bool {
	return l.Hold != HoldMissing && (l.Asked || l.Status == StatusReady || l.Posted())
}

// IsDue reports whether the line is to be paid for now.
func (l *Line) IsDue() bool { return l.payable() && l.inHand() }

// Bill is what can be paid now. It is due if the order IsSale. Otherwise paying it online is the customer's choice.
func (o *Order) Bill() Bill { return o.bill((*Line).inHand) }

// WholeBill is Bill with the lines that the shop does not have yet.
func (o *Order) WholeBill() Bill { return o.bill(func(*Line) bool { return true }) }

// bill has the postage with the first line of the parcel.
func (o *Order) bill(includes func(*Line) bool) (b Bill) {
	b.Currency = o.Currency
	withPostage := false
	for _, l := range o.Lines {
		if l.ByPost() && l.Stands() && !l.Erased && (l.Paid || l.Priced() && includes(&l)) {
			withPostage = true
		}
		if b.Currency == "" && l.Priced() { // an order from before they had a currency
			b.Currency = l.Price().Currency
		}
		if l.payable() && includes(&l) && l.Price().Currency == b.Currency {
			b.Lines = append(b.Lines, l)
			b.Goods += l.Cost().Minor
		}
	}
	if withPostage && !o.postageCovered() {
		b.Postage = o.postageCost()
	}
	if b.Net() > 0 { // the tax is on all that has been paid, so that paying in parts comes to the same cent
		before := o.Ledger.Kept().Plus(o.Ledger.Sum(payments.Processing))
		b.Tax = max(0, o.TaxRate.On(before.Net()+b.Net())-before.Tax)
	}
	return b
}

func (o *Order) postagePayment() *payments.Payment { return o.Ledger.Payment(o.Postage.PaymentID) }

func (o *Order) postageCovered() bool {
	return o.PostagePaid() || o.postagePayment().State == payments.Processing
}

// PostagePaid reports whether the shop has money for the postage.
func (o *Order) PostagePaid() bool { return o.postagePayment().State == payments.Paid }

// PostageShown is the postage as pages give it: what was paid or, until then, what it comes to.
func (o *Order) PostageShown() book.Money {
	if p := o.postagePayment(); o.postageCovered() {
		return p.Money(o.Ledger.Left(p).Postage)
	}
	return book.Money{Minor: o.postageCost(), Currency: o.Currency}
}

func (o *Order) postageCost() int64 {
	if !o.keepsPostage() {
		return 0
	}
	return min(o.Postage.Agreed, o.postageByRate())
}

func (o *Order) postageByRate() int64 { return o.postageFor((*Line).Stands) }

// postageEarned is what the shop may keep of postage that is paid: that for the books which have gone, or are still to go.
func (o *Order) postageEarned() int64 {
	return o.postageFor(func(l *Line) bool { return l.Status != StatusCancelled })
}

func (o *Order) postageFor(counts func(*Line) bool) int64 {
	var copies int
	var worth int64
	for _, l := range o.Lines {
		if l.ByPost() && counts(&l) {
			copies += l.Quantity
			worth += l.Cost().Minor
		}
	}
	return o.Postage.For(copies, worth)
}

// holdsPostage reports whether postage that is paid stays so. It goes back with the last book that is paid for, and is due again with the next.
func (o *Order) holdsPostage() bool {
	return !o.Postage.Waived && slices.ContainsFunc(o.Lines, func(l Line) bool {
		return l.ByPost() && l.Stands() && (l.Paid || l.free() || l.Payment().State == payments.Processing)
	})
}

// keepsPostage reports whether there is still a parcel to charge for.
func (o *Order) keepsPostage() bool {
	return !o.Postage.Waived && slices.ContainsFunc(o.Lines, func(l Line) bool { return l.ByPost() && l.Stands() })
}

// ToPay is all that is yet to be paid, as far as prices are known.
func (o *Order) ToPay() book.Money {
	bill := o.WholeBill()
	if bill.Postage == 0 && !o.postageCovered() {
		postage := o.postageCost() // of a parcel that has no price yet
		bill.Postage, bill.Tax = postage, bill.Tax+o.TaxRate.On(postage)
	}
	return bill.Total()
}

// Total is what the order comes to: ToPay, and what the shop keeps of the payments so far.
func (o *Order) Total() book.Money {
	total := o.ToPay()
	sofar := o.Ledger.Kept().Plus(o.Ledger.Sum(payments.Processing))
	total.Minor += sofar.Total().Minor
	total.Currency = cmp.Or(total.Currency, o.Ledger.Sum(payments.Paid).Currency)
	return total
}

// PaymentState counts a refund once the money has left the shop.
func (o *Order) PaymentState() PaymentState {
	paid := o.Ledger.Sum(payments.Paid)
	switch {
	case o.IsSale() && o.Bill().Some(), o.Ledger.Sum(payments.Processing).Some():
		return Due
	case !paid.Some():
		return NoPayment
	case o.Ledger.SumOfRefunds((*payments.Refund).Sent).Total().Minor >= paid.Total().Minor:
		return Refunded
	}
	return Paid
}

// HasMoney reports whether there is anything to say about the order's payment.
func (o *Order) HasMoney() bool {
	return o.IsSale() || o.Ledger.Sum(payments.Paid).Some() || o.Ledger.Sum(payments.Processing).Some()
}

// HasSums is HasMoney, or a reservation whose lines' prices do not tell what it comes to: it has tax to add, or seats to pay for at the door.
func (o *Order) HasSums() bool {
	toPay := func(l Line) bool { return l.Unpaid() && l.Priced() && (l.Seat || o.TaxRate > 0) }
	return o.HasMoney() || slices.ContainsFunc(o.Lines, toPay)
}

// Tentative reports whether the order stands only once it is paid for.
func (o *Order) Tentative() bool { return len(o.Lines) > 0 && o.Lines[0].Tentative }

// Where returns the lines that meet a condition.
func (o *Order) Where(condition func(*Line) bool) []Line {
	return slices.DeleteFunc(slices.Clone(o.Lines), func(l Line) bool { return !condition(&l) })
}

// NeedsWarning reports whether staff should think twice before the line leaves the shop. Its Order must have all its lines.
func (l *Line) NeedsWarning() bool {
	switch p := l.Payment(); {
	case !l.Status.Open():
		return false
	case l.Withdrawing, p.UnderWay(), p.Doubt != "", p.Dispute == payments.DisputeOpen:
		return true
	}
	return l.Order.IsSale() && l.Unpaid() || l.ByPost() && l.Order.WholeBill().Postage > 0
}
