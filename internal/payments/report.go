package payments

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"time"

	"shelftalker/internal/db"
	"shelftalker/lang"
)

// Entry is money that has moved. A refund's Amount is negative.
type Entry struct {
	At time.Time
	Amount
	Method     Method
	OrderID    int64
	ProviderID string
	IsRefund   bool
}

// Entries lists what was paid and given back from one time until before another, oldest first. Payments with a test key count only
// withTests.
func Entries(ctx context.Context, d *db.DB, from, until time.Time, withTests bool) (entries []Entry, err error) {
	paid := d.Read(ctx).Where("state = ? AND paid_at >= ? AND paid_at < ?", Paid, from.UTC(), until.UTC())
	sent := d.Read(ctx).Where("state IN ? AND sent_at >= ? AND sent_at < ?", []RefundState{Pending, Done}, from.UTC(), until.UTC())
	if !withTests {
		paid = paid.Where("test = FALSE")
		sent = sent.Where("EXISTS (SELECT 1 FROM payments WHERE payments.id = payment_id AND test = FALSE)")
	}
	var payments []Payment
	var refunds []Refund
	amount := []string{"currency", "goods", "postage", "tax", "method", "order_id", "provider_id"}
	err = db.FirstError(paid.Select("paid_at", amount).Order("paid_at, id").Find(&payments), sent.Select("sent_at", amount).Order("sent_at, id").Find(&refunds))
	for _, p := range payments {
		entries = append(entries, Entry{*p.PaidAt, p.Amount, p.Method, p.OrderID, p.ProviderID, false})
	}
	for _, r := range refunds {
		entries = append(entries, Entry{*r.SentAt, Amount{Currency: r.Currency}.minus(r.Amount), r.Method, r.OrderID, r.ProviderID, true})
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.At.Compare(b.At) })
	return entries, err
}

// Day is the money of one day, method and currency.
type Day struct {
	Day            string
	Method         Method
	Paid, Refunded int64
	Amount         // what is left of the two
}

// ByDay adds entries up by the shop's days. A chargeback is in the provider's row.
func ByDay(entries []Entry, zone *time.Location) (days []Day) {
	places := map[Day]int{}
	for _, entry := range entries {
		key := Day{Day: entry.At.In(zone).Format(time.DateOnly), Method: entry.Method, Amount: Amount{Currency: entry.Currency}}
		if entry.Method == Chargeback {
			key.Method = Online
		}
		if _, listed := places[key]; !listed {
			places[key] = len(days)
			days = append(days, key)
		}
		day := &days[places[key]]
		day.Amount = day.Plus(entry.Amount)
		if entry.IsRefund {
			day.Refunded -= entry.Total().Minor
		} else {
			day.Paid += entry.Total().Minor
		}
	}
	slices.SortStableFunc(days, func(a, b Day) int { return cmp.Or(cmp.Compare(a.Day, b.Day), cmp.Compare(a.Method, b.Method)) })
	return days
}

// Totals adds days up, by method and currency.
func Totals(days []Day) (totals []Day) {
	for _, day := range days {
		at := slices.IndexFunc(totals, func(total Day) bool { return total.Method == day.Method && total.Currency == day.Currency })
		if at < 0 {
			at = len(totals)
			totals = append(totals, Day{Method: day.Method})
		}
		totals[at].Paid += day.Paid
		totals[at].Refunded += day.Refunded
		totals[at].Amount = totals[at].Plus(day.Amount)
	}
	return totals
}

// WriteDays writes days as CSV. The last three columns add up to "net".
func WriteDays(to io.Writer, days []Day) error {
	rows := [][]string{{"day", "method", "currency", "payments", "refunds", "net", "goods", "postage", "tax"}}
	for _, day := range days {
		amounts := day.decimals(day.Paid, day.Refunded, day.Total().Minor, day.Goods, day.Postage, day.Tax)
		rows = append(rows, append([]string{day.Day, string(day.Method), day.Currency}, amounts...))
	}
	return csv.NewWriter(to).WriteAll(rows)
}

// WriteEntries writes entries as CSV.
func WriteEntries(to io.Writer, entries []Entry, zone *time.Location) error {
	rows := [][]string{{"time", "kind", "method", "reference", "provider_id", "currency", "amount", "goods", "postage", "tax"}}
	for _, entry := range entries {
		kind, reference := "payment", ""
		if entry.IsRefund {
			kind = "refund"
		}
		if entry.OrderID != 0 {
			reference = "R-" + strconv.FormatInt(entry.OrderID, 10)
		}
		row := []string{entry.At.In(zone).Format(time.DateTime), kind, string(entry.Method), reference, entry.ProviderID, entry.Currency}
		rows = append(rows, append(row, entry.decimals(entry.Total().Minor, entry.Goods, entry.Postage, entry.Tax)...))
	}
	return csv.NewWriter(to).WriteAll(rows)
}

func (a Amount) decimals(minors ...int64) (written []string) {
	for _, minor := range minors {
		written = append(written, lang.Decimal(a.Money(minor)))
	}
	return written
}
