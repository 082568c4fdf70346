package admin

import (
	"cmp"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/web"
	"shelftalker/internal/payments"
	"shelftalker/lang"
)

// maxPeriodDays is room for a financial year that was made longer.
const maxPeriodDays = 550

// period is some of the shop's days, as a form has them. By default it is this month.
type period struct {
	From string `form:"from"`
	To   string `form:"to"`
	Each bool   `form:"each"` // list each payment, and not the days
}

// entriesIn returns the money that moved in the request's period. If that is refused, problem says why.
func (a internalHandlers) entriesIn(c echo.Context) (in period, entries []payments.Entry, problem, err error) {
	web.Bind(c, &in)
	today := a.Store.Now().In(a.Shop.Zone)
	in.From = cmp.Or(in.From, today.Format("2006-01")+"-01")
	in.To = cmp.Or(in.To, today.Format(time.DateOnly))
	from, fromErr := startOfDay(in.From, 0, a.Shop.Zone)
	until, untilErr := startOfDay(in.To, 1, a.Shop.Zone)
	if fromErr != nil || untilErr != nil || !until.After(from) || until.After(from.AddDate(0, 0, maxPeriodDays)) {
		return in, nil, lang.Error("payments.bad_period", "Limit", maxPeriodDays), nil
	}
	entries, err = payments.Entries(c.Request().Context(), a.Store.DB(), from, until, a.Shop.Checkout.Test)
	return in, entries, nil, err
}

// Payments shows what needs attention, and the money by day.
func (a internalHandlers) Payments(c echo.Context) error {
	ctx := c.Request().Context()
	if err := payments.SweepSoon(ctx, a.Store.DB()); err != nil {
		return err
	}
	attention, err := payments.ReadAttention(ctx, a.Store.DB())
	if err != nil {
		return err
	}
	in, entries, problem, err := a.entriesIn(c)
	if err != nil {
		return err
	}
	status := http.StatusOK
	if problem != nil {
		status = http.StatusUnprocessableEntity
	}
	return web.Render(c, status, a.page(c).Internal().Payments(attention, payments.ByDay(entries, a.Shop.Zone), in.From, in.To, a.Shop.Sentence(problem)))
}

// PaymentsCSV is the money by day as a file or, with ?each, every payment and refund.
func (a internalHandlers) PaymentsCSV(c echo.Context) error {
	in, entries, problem, err := a.entriesIn(c)
	switch {
	case err != nil:
		return err
	case problem != nil:
		return a.Payments(c)
	case in.Each:
		attachCSV(c, "payments-"+in.From+"-to-"+in.To)
		return payments.WriteEntries(c.Response(), entries, a.Shop.Zone)
	}
	attachCSV(c, "payments-by-day-"+in.From+"-to-"+in.To)
	return payments.WriteDays(c.Response(), payments.ByDay(entries, a.Shop.Zone))
}

// DealWithPayment takes the buttons of a payment that is in doubt, and of a refund that waits for staff.
func (a internalHandlers) DealWithPayment(c echo.Context) error {
	var in struct {
		Do    string         `form:"do"`
		ID    int64          `form:"id"`
		Doubt payments.Doubt `form:"doubt"`
		Back  string         `form:"back"`
	}
	if errs := web.Bind(c, &in); len(errs) > 0 {
		return echo.ErrBadRequest
	}
	ctx, by, service := c.Request().Context(), middleware.User(c).DisplayName(), a.desk().Payments()
	back := deskAddress(in.Back)
	switch in.Do {
	case "dismiss":
		return a.afterChange(c, back, "seen", service.Dismiss(ctx, in.ID, in.Doubt))
	case "refund":
		return a.afterChange(c, back, "refund-queued", service.RefundUnmatched(ctx, in.ID, by))
	case "retry":
		return a.afterChange(c, back, "refund-queued", service.Retry(ctx, in.ID, by))
	case "paid-back":
		return a.afterChange(c, back, "paid-back", service.PaidBack(ctx, in.ID, by))
	}
	return echo.ErrBadRequest
}
