package parse

import (
	"math"
	"strconv"

	"github.com/tidwall/gjson"
)

// maxCount is the largest stock count that is taken literally. Suppliers use larger numbers to mean "plenty".
const maxCount = 1_000_000

// Count reads a stock count, which must be a whole number. Any negative count, as when a shop has oversold, gives -1.
func Count(value gjson.Result) (int, bool) {
	number, err := strconv.ParseFloat(Scalar(value), 64)
	if err != nil || number != math.Trunc(number) || math.IsInf(number, 0) {
		return 0, false
	}
	return int(max(-1, min(number, maxCount+1))), true
}

// PlausibleCount returns count, or 0 (no count known) if it is too large to be real.
func PlausibleCount(count int) int {
	if count > maxCount {
		return 0
	}
	return count
}
