package payments

import (
	"testing"

	"pgregory.net/rapid"
)

func TestRefundingBookByBookGivesBackExactlyWhatWasPaid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		prices := rapid.SliceOfN(rapid.Int64Range(1, 99_999), 1, 8).Draw(t, "prices")
		p := &Payment{ID: 1, State: Paid}
		p.Currency = "EUR"
		p.Postage = rapid.Int64Range(0, 2000).Draw(t, "postage")
		for _, price := range prices {
			p.Goods += price
		}
		p.Tax = rapid.Int64Range(0, p.Net()/4).Draw(t, "tax")

		ledger := Ledger{Payments: []*Payment{p}}
		standing := p.Goods
		for _, price := range prices {
			standing -= price
			excess := ledger.Excess(p, standing, min(standing, 1)*p.Postage)
			if excess.Goods != price || excess.Tax < 0 || excess.Postage < 0 {
				t.Fatalf("a book at %d is refunded as %+v", price, excess)
			}
			ledger.Refunds = append(ledger.Refunds, &Refund{PaymentID: p.ID, State: Done, Amount: excess})
		}
		if kept := ledger.Kept(); kept != (Amount{Currency: "EUR"}) {
			t.Fatalf("the shop keeps %+v", kept)
		}
	})
}

func TestAPartOfAnAmountAddsUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		minor := rapid.Int64Range(0, 1<<40)
		whole := Amount{"EUR", minor.Draw(t, "goods"), minor.Draw(t, "postage"), minor.Draw(t, "tax")}
		total := rapid.Int64Range(0, whole.Total().Minor).Draw(t, "total")
		part := whole.part(total)
		rest := whole.minus(part)
		if part.Total().Minor != total || min(part.Goods, part.Postage, part.Tax, rest.Goods, rest.Postage, rest.Tax) < 0 {
			t.Fatalf("%d of %+v is %+v", total, whole, part)
		}
	})
}
