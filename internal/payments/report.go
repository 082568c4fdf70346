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

// Entry is money that has moved. Its Amount is negative if that left the shop.
//
// A day's entries never change. A refund that fails late, or a payment that staff take back, gets a second entry that reverses the first.
type Entry struct {
	At time.Time
	Amount
	Method     Method
	OrderID    int64
	ProviderID string
	Kind       string // see entryKinds
	IsRefund   bool   // or the reversal of one
}

// entryKinds says where each kind of entry comes from.
var entryKinds = []struct {
	name, table, timeColumn string
	outgoing                bool
}{
	{"payment", "payments", "paid_at", false},
	{"refund", "refunds", "sent_at", true},
	{"payment reversed", "payments", "reversed_at", true},
	{"refund reversed", "refunds", "reversed_at", false},
}

// Entries lists what was paid and given back from one time until before another, oldest first. Payments with a test key count only
// withTests.
func Entries(ctx context.Context, d *db.DB, from, until time.Time, withTests bool) (entries []Entry, err error) {
	for _, kind := range entryKinds {
		isRefund := kind.table == "refunds"
		query := d.Read(ctx).Table(kind.table).Where(kind.timeColumn+" >= ? AND "+kind.timeColumn+" < ?", from.UTC(), until.UTC())
		if !withTests && isRefund {
			query = query.Where("EXISTS (SELECT 1 FROM payments WHERE payments.id = payment_id AND test = FALSE)")
		} else if !withTests {
			query = query.Where("test = FALSE")
		}
		var rows []Entry
		columns := kind.timeColumn + " AS at, currency, goods, postage, tax, method, order_id, provider_id"
		if err := query.Select(columns).Order(kind.timeColumn + ", id").Find(&rows).Error; err != nil {
			return nil, err
		}
		for _, entry := range rows {
			entry.Kind, entry.IsRefund = kind.name, isRefund
			if kind.outgoing {
				entry.Amount = Amount{Currency: entry.Currency}.minus(entry.Amount)
			}
			entries = append(entries, entry)
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.At.Compare(b.At) })
	return entries, nil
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
		reference := ""
		if entry.OrderID != 0 {
			reference = "R-" + strconv.FormatInt(entry.OrderID, 10)
		}
		row := []string{entry.At.In(zone).Format(time.DateTime), entry.Kind, string(entry.Method), reference, entry.ProviderID, entry.Currency}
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
