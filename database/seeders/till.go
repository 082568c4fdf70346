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

const firstOther = 1000

// books returns them in a mixed order, which is always the same.
func (till tillBooks) books() (all []demoBook) {
	for _, section := range slices.Sorted(maps.Keys(till)) {
		for _, author := range slices.Sorted(maps.Keys(till[section])) {
			family, given, _ := strings.Cut(author, ", ")
			for _, title := range till[section][author] {
				all = append(all, demoBook{Title: title, Authors: []string{strings.TrimSpace(given + " " + family)}, section: section})
			}
		}
	}
	rand.New(rand.NewPCG(3, 4)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for i := range all {
		all[i].number = firstOther + i
	}
	return all
}

// TillFile is a till's export to try the upload with. Like a real one, it has columns that must not be taken for the
// price or the stock, used copies, goods that are not books, and a mistyped ISBN. It has only a third of the posts' books,
// so that the rest go on showing the dice.
func (d *Demo) TillFile() []byte {
	random := rand.New(rand.NewPCG(3, 4))
	rows := [][]string{
		{"\ufeffThe Demo Bookshop (demo data)"},
		{"EAN", "Title", "Author", "Department", "Cost price", "Retail price", "Qty on hand", "Qty on order", "Condition"},
	}
	add := func(code, title, author, section string) {
		cents := 599 + 100*random.IntN(14)
		amount := func(cents int) string { return lang.Decimal(book.Money{Minor: int64(cents), Currency: "EUR"}) }
		quantity := []int{0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6}[random.IntN(12)]
		rows = append(rows, []string{code, title, author, section, amount(cents * 6 / 10), amount(cents), strconv.Itoa(quantity), strconv.Itoa(random.IntN(2)), "New"})
	}

	for _, b := range d.allBooks() {
		if b.number >= firstOther || b.number%3 == 0 {
			add(string(b.isbn()), b.Title, strings.Join(b.Authors, "; "), b.section)
		}
	}
	for _, b := range d.others[:3] {
		rows = append(rows, []string{string(b.isbn()), b.Title, strings.Join(b.Authors, "; "), "Second-hand", "1.00", "3.50", "1", "0", "Good"})
	}
	add("2000000000015", "Tote bag", "", "Gifts")
	add("2000000000022", "Greetings card", "", "Gifts")
	add("9799999909990", "The Moonstone (mistyped ISBN)", "Collins, Wilkie", "Crime")

	var file bytes.Buffer
	_ = csv.NewWriter(&file).WriteAll(rows) // writing to memory cannot fail
	return file.Bytes()
}
