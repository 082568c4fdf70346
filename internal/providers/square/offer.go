package square

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/lang"
)

// offer returns a variation's price and stock at a location. count is its count there, if it has one.
func (s *source) offer(at location, variation, count gjson.Result) (offer book.Offer, err error) {
	data := variation.Get("item_variation_data")
	override := at.override(data)
	local := func(key string) gjson.Result {
		if value := override.Get(key); value.Type != gjson.Null {
			return value
		}
		return data.Get(key)
	}

	// A variable price is typed in at the till. A location may have a fixed one although the variation has not.
	pricing := local("pricing_type").Str
	fixedHere := override.Get("price_money").IsObject() && override.Get("pricing_type").Str == ""
	if money := local("price_money"); money.Get("amount").Exists() && (pricing != "VARIABLE_PRICING" || fixedHere) {
		offer.Price, err = parse.MinorPrice(parse.Scalar(money.Get("amount")), cmp.Or(money.Get("currency").Str, at.currency))
		if err != nil {
			return offer, lang.Error("reply_error.bad_price", "Price", money.Get("amount").Raw, "Cause", err)
		}
	}

	until, untilErr := time.Parse(time.RFC3339, override.Get("sold_out_valid_until").Str)
	tracked := local("track_inventory")
	switch {
	case override.Get("sold_out").Bool() && (untilErr != nil || until.After(s.now())):
		offer.Stock = book.SoldOut
	case data.Get("stockable").Type == gjson.False && !count.Exists(): // only its components are counted
	case tracked.Type == gjson.True, tracked.Type == gjson.Null && count.Exists():
		offer.Stock, offer.Count, err = stock(count.Get("quantity"))
	}
	return offer, err
}

// stock reads the count of a variation whose stock is tracked. Square gives no count if no copy was ever received, and a negative
// one if more were sold than received. Both mean sold out.
func stock(quantity gjson.Result) (book.Availability, int, error) {
	text := cmp.Or(parse.Scalar(quantity), "0")
	copies, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(copies):
		return book.Unknown, 0, lang.Error("square.bad_count", "Quantity", quantity.Raw)
	case copies < 1:
		return book.SoldOut, 0, nil
	}
	return book.InStock, parse.PlausibleCount(int(min(copies, math.MaxInt32))), nil
}
