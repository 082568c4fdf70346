package stripe

import (
	"reflect"
	"strings"
	"testing"

	"github.com/stripe/stripe-go/v85"
	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/internal/payments"
)

func TestAmountsAreInStripesUnits(t *testing.T) {
	for currency, want := range map[string]int64{"EUR": 1250, "JPY": 1250, "KRW": 1250, "ISK": 125_000, "UGX": 125_000, "KWD": 1250} {
		ours := book.Money{Minor: 1250, Currency: currency}
		if got := *amountOf(ours); got != want || moneyOf(got, stripe.Currency(strings.ToLower(currency))) != ours {
			t.Errorf("%v is sent as %d, want %d", ours, got, want)
		}
	}
}

func TestALongOrderIsOneItemOfTheSameTotal(t *testing.T) {
	request := payments.Request{Reference: "R-1"}
	for range maxItems + 1 {
		request.Items = append(request.Items, payments.Item{Name: "A book", Price: book.Money{Minor: 500, Currency: "EUR"}, Quantity: 2})
	}
	items := lineItems(request)
	if len(items) != 1 || *items[0].Quantity != 1 || *items[0].PriceData.UnitAmount != 101_000 {
		t.Errorf("%d items, the first at %d", len(items), *items[0].PriceData.UnitAmount)
	}
}

func TestALabelSurvivesTheProvider(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := rapid.Int64Range(0, 1<<40)
		want := payments.Label{
			Token: rapid.StringMatching(`[A-Z2-7]{26}`).Draw(t, "token"), OrderID: number.Draw(t, "order"), OrderKey: "key",
			LineIDs: rapid.SliceOfN(number, 1, 30).Draw(t, "lines"), Postage: number.Draw(t, "postage"), Tax: number.Draw(t, "tax"),
		}
		if got := labelOf(metadataOf(want)); !reflect.DeepEqual(got, want) {
			t.Fatalf("%+v came back as %+v", want, got)
		}
	})
}
