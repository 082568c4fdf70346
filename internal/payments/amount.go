package payments

import (
	"cmp"
	"math/big"

	"shelftalker/app/book"
)

// Amount is some money, in minor units, by what it is for.
type Amount struct {
	Currency string
	Goods    int64
	Postage  int64
	Tax      int64 // only what was added to the prices
}

// Net is the amount before tax.
func (a Amount) Net() int64 { return a.Goods + a.Postage }

// Total is all of it.
func (a Amount) Total() book.Money { return a.Money(a.Net() + a.Tax) }

// Money gives a number of minor units the amount's currency.
func (a Amount) Money(minor int64) book.Money { return book.Money{Minor: minor, Currency: a.Currency} }

// Some reports whether the amount is more than nothing.
func (a Amount) Some() bool { return a.Total().Minor > 0 }

// Plus adds an amount of the same currency.
func (a Amount) Plus(b Amount) Amount {
	return Amount{cmp.Or(a.Currency, b.Currency), a.Goods + b.Goods, a.Postage + b.Postage, a.Tax + b.Tax}
}

func (a Amount) minus(b Amount) Amount {
	return Amount{a.Currency, a.Goods - b.Goods, a.Postage - b.Postage, a.Tax - b.Tax}
}

// part divides a total that was refunded elsewhere, and of which nothing more is known. It takes its share of the tax. The rest is
// postage if it is exactly that, and otherwise goods as far as they go.
func (a Amount) part(total int64) Amount {
	part := Amount{Currency: a.Currency, Tax: share(a.Tax, min(total, a.Total().Minor), a.Total().Minor)}
	net := total - part.Tax
	part.Postage = max(0, min(a.Postage, net-a.Goods))
	if net == a.Postage {
		part.Postage = net
	}
	part.Goods = net - part.Postage
	return part
}

// share returns amount × part ÷ whole, to the nearest unit. In rupiah the product may not fit in 64 bits.
func share(amount, part, whole int64) int64 {
	if whole <= 0 {
		return 0
	}
	product := new(big.Int).Mul(big.NewInt(amount), big.NewInt(part))
	product.Add(product, big.NewInt(whole/2))
	return product.Quo(product, big.NewInt(whole)).Int64()
}
