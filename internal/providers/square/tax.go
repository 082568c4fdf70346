package square

import (
	"context"
	"math"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// taxes are the account's tax objects, by id.
type taxes map[string]gjson.Result

// fetchTaxes returns the taxes and how long to cache them. A look-up by ISBN does not bring them.
func (s *source) fetchTaxes(ctx context.Context, _ *taxes) (*taxes, time.Duration, error) {
	found := taxes{}
	err := s.eachPage(ctx, searchRoute, object{"object_types": []string{"TAX"}, "limit": maxLimit}, func(document gjson.Result) {
		for _, tax := range document.Get("objects").Array() {
			found[idOf(tax)] = tax
		}
	})
	return &found, time.Hour, err
}

// withTax adds the taxes that the till adds to an item's price, except in the US and Canada, whose shops show prices without.
func (s *source) withTax(ctx context.Context, at location, itemData gjson.Result, price book.Money) (book.Money, error) {
	ids := itemData.Get("tax_ids").Array()
	if len(ids) == 0 || itemData.Get("is_taxable").Type == gjson.False || at.country == "US" || at.country == "CA" {
		return price, nil
	}
	all, err := s.taxes.Get(ctx, nil)
	if err != nil {
		return price, err
	}
	var onSubtotal, onTotal []float64 // in per cent
	for _, id := range ids {
		tax := (*all)[id.Str]
		data := tax.Get("tax_data")
		switch rate := data.Get("percentage").Float(); {
		case data.Get("inclusion_type").Str != "ADDITIVE", data.Get("enabled").Type == gjson.False, !at.has(tax), !(rate > 0 && rate <= 100):
		case data.Get("calculation_phase").Str == "TAX_TOTAL_PHASE":
			onTotal = append(onTotal, rate)
		default:
			onSubtotal = append(onSubtotal, rate)
		}
	}
	for _, rates := range [][]float64{onSubtotal, onTotal} {
		base := price.Minor
		for _, rate := range rates {
			price.Minor += taxOn(base, rate)
		}
	}
	return price, nil
}

// taxOn works out one tax as Square does, which rounds a half to the even number. It counts in whole millionths of a per
// cent, because a float may miss the half.
func taxOn(amount int64, percent float64) int64 {
	const millionths = 1e6
	return int64(math.RoundToEven(float64(amount) * math.Round(percent*millionths) / (100 * millionths)))
}
