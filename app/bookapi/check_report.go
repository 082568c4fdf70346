package bookapi

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/providers/provider"
)

// report writes the output of Check as labelled lines.
type report struct {
	out     io.Writer
	secrets *provider.Secrets
}

func (r report) line(label, text string) { fmt.Fprintf(r.out, "  %-12s %s\n", label, text) }

func (r report) writeExchange(seen provider.Exchange) {
	r.line("asked", seen.Request)
	status := "nothing"
	if seen.Status != 0 {
		status = fmt.Sprintf("%d %s", seen.Status, http.StatusText(seen.Status))
	}
	r.line("answered", fmt.Sprintf("%s in %s", status, seen.Duration.Round(time.Millisecond)))
	if seen.Excerpt != "" {
		r.line("reply", seen.Excerpt)
	}
}

// field writes one value, labelled with its key in json.fields. For the JSON source, a missing value names that setting.
func (r report) field(key, value string, isJSON bool) {
	switch {
	case value != "":
		r.line(key, r.secrets.Excerpt(value, 200))
	case isJSON:
		r.line(key, "(none at json.fields."+key+")")
	default:
		r.line(key, "(none)")
	}
}

func (r report) details(d book.Details, isJSON bool) {
	year := ""
	if d.Year != 0 {
		year = fmt.Sprint(d.Year)
	}
	r.field("title", d.Title, isJSON)
	r.field("authors", strings.Join(d.Authors, "; "), isJSON)
	r.field("description", d.Description, isJSON)
	r.field("publisher", d.Publisher, isJSON)
	r.field("year", year, isJSON)
	r.field("release_date", d.ReleaseDay, isJSON)
	r.field("format", d.Format, isJSON)
	r.field("cover_url", d.CoverURL, isJSON)
}

func (r report) offer(o book.Offer, isJSON bool) {
	r.field("url", o.URL, isJSON)
	r.field("price", priceText(o.Price), isJSON)
	r.field("stock", stockText(o), isJSON)
}

// variants writes a book's listings, unless it has just an ordinary one.
func (r report) variants(all []listings.Variant) {
	if len(all) == 1 && !all[0].Special() {
		return
	}
	for _, v := range all {
		text := fmt.Sprintf("%s: %s, %s, %s", v.ID, kindText(v), cmp.Or(priceText(v.Price), "no price"), cmp.Or(stockText(v.Offer), "stock unknown"))
		r.field("listing", text, false)
	}
}

func kindText(v listings.Variant) string {
	var kinds []string
	if v.Used {
		kinds = append(kinds, "used")
	}
	if v.Condition != "" {
		kinds = append(kinds, "("+v.Condition+")")
	}
	if v.Signed {
		kinds = append(kinds, "signed")
	}
	if v.Marked {
		kinds = append(kinds, "set apart by its code")
	}
	return cmp.Or(strings.Join(kinds, " "), "new")
}

func priceText(price book.Money) string {
	amount, err := currency.NewAmountFromInt64(price.Minor, price.Currency)
	if err != nil || !price.Known() {
		return ""
	}
	return amount.String()
}

func stockText(o book.Offer) string {
	stock := strings.ReplaceAll(string(o.Stock), "_", " ")
	if o.Count > 0 {
		stock += fmt.Sprintf(" (%d)", o.Count)
	}
	return stock
}
