package orders

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
)

// WriteCSV writes each ISBN of the lines once, with its total quantity. It has no other columns, so that a wholesaler's site takes it.
func WriteCSV(to io.Writer, lines []Line) error {
	var totals []Item
	for _, r := range lines {
		if at := slices.IndexFunc(totals, func(item Item) bool { return item.ISBN == r.BookISBN() }); at >= 0 {
			totals[at].Quantity += r.Quantity
		} else if r.BookISBN() != "" {
			totals = append(totals, Item{r.BookISBN(), r.Quantity})
		}
	}
	rows := [][]string{{"isbn", "quantity"}}
	for _, item := range totals {
		rows = append(rows, []string{string(item.ISBN), strconv.Itoa(item.Quantity)})
	}
	return csv.NewWriter(to).WriteAll(rows)
}
