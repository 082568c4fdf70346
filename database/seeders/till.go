package seeders

import (
	"bytes"
	_ "embed"
	"encoding/csv"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/lang"
)

//go:embed till.yaml
var tillYAML []byte

// tillBooks is till.yaml: titles, by section and author.
type tillBooks map[string]map[string][]string

// TillFile is a till's export to try the upload with. Like a real one, it has columns that must not be taken for the
// price or the stock, goods that are not books, and a mistyped ISBN. It has only a third of the posts' books, so that
// the rest go on showing the dice.
func (d *Demo) TillFile() []byte {
	random := rand.New(rand.NewPCG(3, 4))
	rows := [][]string{
		{"\ufeffThe Demo Bookshop (demo data)"},
		{"EAN", "Title", "Author", "Department", "Cost price", "Retail price", "Qty on hand", "Qty on order"},
	}
	add := func(code, title, author, section string) {
		cents := 599 + 100*random.IntN(14)
		amount := func(cents int) string { return lang.Decimal(book.Money{Minor: int64(cents), Currency: "EUR"}) }
		quantity := []int{0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6}[random.IntN(12)]
		rows = append(rows, []string{code, title, author, section, amount(cents * 6 / 10), amount(cents), strconv.Itoa(quantity), strconv.Itoa(random.IntN(2))})
	}

	var others [][3]string
	for _, section := range slices.Sorted(maps.Keys(d.till)) {
		for _, author := range slices.Sorted(maps.Keys(d.till[section])) {
			for _, title := range d.till[section][author] {
				others = append(others, [3]string{title, author, section})
			}
		}
	}
	random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	for i, b := range others {
		add(string(demoBook{number: 1000 + i}.isbn()), b[0], b[1], b[2])
	}
	for _, b := range d.books {
		if b.number%3 == 0 {
			add(string(b.isbn()), b.Title, strings.Join(b.Authors, "; "), "Staff picks")
		}
	}
	add("2000000000015", "Tote bag", "", "Gifts")
	add("2000000000022", "Greetings card", "", "Gifts")
	add("9799999909990", "The Moonstone (mistyped ISBN)", "Collins, Wilkie", "Crime")

	var file bytes.Buffer
	_ = csv.NewWriter(&file).WriteAll(rows) // writing to memory cannot fail
	return file.Bytes()
}
