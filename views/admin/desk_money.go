package admin

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
)

// This file has the desk's words for orders that are paid for or posted.

const paymentsPath = DeskPath + "/payments"

// GuestsPath is the address of an event's seats and guests.
func (internalPages) GuestsPath(postID int64) string {
	return DeskPath + "/guests/" + strconv.FormatInt(postID, 10)
}

// moveLabel words an action's button for some lines. If they are of several sorts, it says what happens to each sort.
func (d OrderDesk) moveLabel(action orders.Action, lines ...orders.Line) string {
	lines = slices.DeleteFunc(slices.Clone(lines), func(l orders.Line) bool { return !l.Allows(action) })
	some := func(is func(orders.Line) bool) bool { return slices.ContainsFunc(lines, is) }
	all := func(is func(orders.Line) bool) bool {
		return some(is) && !some(func(l orders.Line) bool { return !is(l) })
	}
	byPost := func(l orders.Line) bool { return l.ByPost() }
	paid := func(l orders.Line) bool { return l.Paid }
	paidAndMissing := func(l orders.Line) bool { return l.Paid && l.Hold == orders.HoldMissing }
	switch {
	case action == orders.ActionCollect && all(func(l orders.Line) bool { return l.Seat }):
		return d.t("sale_move.admit")
	case action == orders.ActionCollect && all(byPost):
		return d.t("sale_move.post")
	case action == orders.ActionCollect && some(byPost):
		return d.t("sale_move.collect_or_post")
	case action == orders.ActionToOrder && all(paidAndMissing):
		return d.t("sale_move.order_it")
	case action == orders.ActionCancel && all(paidAndMissing):
		return d.t("sale_move.refund_it")
	case action == orders.ActionCancel && some(paid):
		return d.t("sale_move.cancel_and_refund")
	case action == orders.ActionNoted && all(func(l orders.Line) bool { return l.Withdrawing }):
		return d.t("sale_move.answered")
	}
	return d.t("reservation_move." + string(action))
}

// moneyBadge says in a few words how an order's money stands. It is "" for a reservation.
func (d OrderDesk) moneyBadge(order *orders.Order) string {
	price := d.Shop.Price
	kept, toPay := order.Ledger.Kept(), order.ToPay()
	isTest := slices.ContainsFunc(order.Ledger.Payments, func(p *payments.Payment) bool { return p.State == payments.Paid && p.Test })
	switch {
	case !order.HasMoney():
		return ""
	case order.Tentative() && len(order.Open()) > 0:
		return d.t("money_badge.paying")
	case order.IsSale() && order.Bill().Some():
		return d.t("money_badge.due", "Price", price(order.Bill().Total()))
	case order.Ledger.Sum(payments.Processing).Some():
		return d.t("money_badge.processing")
	case order.PaymentState() == orders.Refunded:
		return d.t("line_money.refunded")
	case order.PaymentState() == orders.Paid && !kept.Some():
		return d.t("line_money.to_refund")
	case kept.Some() && isTest:
		return d.t("line_money.paid_test")
	case kept.Some() && (toPay.Minor > 0 || len(order.Where((*orders.Line).Unpaid)) > 0):
		return d.t("money_badge.part_paid", "Price", price(kept.Total()))
	case kept.Some():
		return d.t("money_badge.paid", "Price", price(kept.Total()))
	case len(order.Where((*orders.Line).Unpaid)) > 0:
		return d.t("money_badge.not_yet")
	}
	return ""
}

// warning says why a line should not leave the shop.
func (d OrderDesk) warning(r *orders.Line) string {
	switch p := r.Payment(); {
	case r.Withdrawing:
		return d.t("desk.withdrawing")
	case p.Dispute == payments.DisputeOpen:
		return d.t("doubt.disputed")
	case p.Doubt != "":
		return d.t("doubt." + string(p.Doubt))
	case p.State == payments.Processing:
		return d.t("line_money.processing")
	case p.State == payments.Open:
		return d.t("money_badge.paying")
	case r.Paid:
		return d.t("desk.postage_unpaid")
	}
	return d.t("desk.not_paid")
}

// refundsOfMove lists the refunds that the last move has caused.
func (d OrderDesk) refundsOfMove() (refunds []*payments.Refund) {
	for _, l := range d.LastMove.Moved {
		ids := []int64{l.RefundID}
		if action := orders.Action(l.Event.What); action != orders.ActionCancel && action != orders.ActionRefund {
			continue
		}
		for _, r := range l.Order.Ledger.Refunds {
			if r.Postage > 0 && r.Counts() && r.CreatedAt.Equal(l.Event.At) {
				ids = append(ids, r.ID)
			}
		}
		for _, id := range ids {
			listed := slices.ContainsFunc(refunds, func(r *payments.Refund) bool { return r.ID == id })
			if id != 0 && !listed && !l.Stands() {
				refunds = append(refunds, l.Order.Ledger.Refund(id))
			}
		}
	}
	return refunds
}

// moneyOfMove says what else staff must know of the money for the lines that have moved; "" for nothing.
func (d OrderDesk) moneyOfMove() string {
	some := func(is func(orders.MovedLine) bool) bool { return slices.ContainsFunc(d.LastMove.Moved, is) }
	handedOver := func(l orders.MovedLine) bool {
		return orders.Action(l.Event.What) == orders.ActionCollect && l.Status == orders.StatusCollected && !l.ByPost()
	}
	paid := some(func(l orders.MovedLine) bool { return handedOver(l) && l.Paid })
	unpaid := some(func(l orders.MovedLine) bool { return handedOver(l) && !l.Paid && (l.Cost().Minor > 0 || !l.Priced()) })
	switch {
	case paid && unpaid:
		return d.t("desk.some_paid")
	case paid:
		return d.t("desk.all_paid")
	case some(orders.MovedLine.RefundGone):
		return d.t("desk.refund_gone")
	}
	return ""
}

// describePayment is a payment's line in a ledger.
func (p Page) describePayment(payment *payments.Payment) string {
	at := payment.CreatedAt
	if payment.PaidAt != nil {
		at = *payment.PaidAt
	}
	state := p.t("payment_state." + string(payment.State))
	if payment.Test {
		state += " (" + p.t("payments.test") + ")"
	}
	return joinFilled(p.Shop.DateTime(at), state, p.method(payment.Method), payment.Who)
}

func (p Page) describeRefund(r *payments.Refund) string {
	return joinFilled(p.Shop.DateTime(r.CreatedAt), p.t("refund_state."+string(r.State)), p.method(r.Method), r.Who)
}

func (p Page) method(method payments.Method) string {
	if method == payments.Online {
		return p.Shop.Internal().Provider()
	}
	return p.t("payment_method." + string(method))
}

// dashboardURL is the address of a payment in Stripe's dashboard; "" if it has none.
func (p Page) dashboardURL(payment *payments.Payment) string {
	switch {
	case payment.ProviderID == "" || p.Shop.Site.Demo:
		return ""
	case payment.Test:
		return "https://dashboard.stripe.com/test/payments/" + url.PathEscape(payment.ProviderID)
	}
	return "https://dashboard.stripe.com/payments/" + url.PathEscape(payment.ProviderID)
}

// moneyConcerns are Today's entries about payments.
func (p Page) moneyConcerns(a orders.MoneyAttention) (all []concern) {
	add := func(count int, address, id string) {
		if count > 0 {
			all = append(all, concern{address, p.t(id, "Count", count), p.t("today_why." + strings.TrimPrefix(id, "today.")), nil})
		}
	}
	refunds := func(state payments.RefundState) int {
		return len(slices.DeleteFunc(slices.Clone(a.Refunds), func(r *payments.Refund) bool { return r.State != state }))
	}
	doubts := func(kinds ...payments.Doubt) int {
		return len(slices.DeleteFunc(slices.Clone(a.Doubts), func(p *payments.Payment) bool { return !slices.Contains(kinds, p.Doubt) }))
	}
	disputes, unmatched := doubts(payments.Disputed, payments.DisputeWasLost), doubts(payments.NoOrder, payments.NoLines)
	add(disputes, paymentsPath, "today.disputes")
	add(refunds(payments.RefundFailed), paymentsPath, "today.refunds_failed")
	add(refunds(payments.Queued), paymentsPath, "today.refunds_stuck")
	add(refunds(payments.Owed), paymentsPath, "today.refunds_owed")
	add(unmatched, paymentsPath, "today.unmatched")
	add(len(a.Doubts)-disputes-unmatched, paymentsPath, "today.doubts")
	add(int(a.Missing), DeskPath+"?status="+orders.TabMissing, "today.paid_missing")
	add(int(a.Withdrawing), DeskPath+"?status="+orders.TabFollowUp, "today.withdrawing")
	add(int(a.Overdue), DeskPath+"?status="+orders.TabFollowUp, "today.overdue")
	if a.Error != "" && p.Shop.Checkout.Online {
		all = append(all, concern{p.ifAdmin(checkoutSettingsPath), p.t("today.provider"), p.t("today.provider_why"), p.lastError(a.Error)})
	}
	if p.Shop.Checkout.Online && p.Shop.Checkout.Test && !p.Shop.Site.Demo {
		all = append(all, concern{p.ifAdmin(checkoutSettingsPath), p.t("today.test_key"), p.t("today.test_key_why"), nil})
	}
	return all
}
