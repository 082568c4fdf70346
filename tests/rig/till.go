package rig

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
)

// Till is a till's file of the made-up books from first to last: "Title n" by "Writer n%7", two of each, at one price.
func Till(first, last int, price string) string {
	var file strings.Builder
	file.WriteString("ISBN,Title,Author,Section,Price,Quantity\n")
	for n := first; n <= last; n++ {
		fmt.Fprintf(&file, "%s,Title %d,Writer %d,%s,%s,2\n", ISBN(n), n, n%7, []string{"Crime", "Poetry"}[n%2], price)
	}
	return file.String()
}

// WholeShop is the rows of a large shop's file, the header first. Its made-up titles are about as long as real ones,
// and their words as unevenly common, with "the" in a third of them. A later day changes one quantity in twenty.
func WholeShop(titles, day int) [][]string {
	random := rand.New(rand.NewPCG(1, 1))
	varied := rand.New(rand.NewPCG(2, uint64(day)))
	syllables := strings.Fields("a an ar be ca co da de el en er fa ga ha har in is la le lo ma mi mo ne no or pa ra re ri ro sa se sh st ta te th to ve wi")
	vocabulary := make([]string, 40_000)
	for i := range vocabulary {
		for range 2 + random.IntN(3) {
			vocabulary[i] += syllables[random.IntN(len(syllables))]
		}
	}
	common := rand.NewZipf(random, 1.1, 20, uint64(len(vocabulary)-1))
	rare := rand.NewZipf(random, 1.05, 200, uint64(len(vocabulary)-1))
	stopWords := strings.Fields("the the the the of of a and to in")
	rows := [][]string{{"ISBN", "Title", "Author", "Publisher", "Section", "Price", "Quantity"}}
	for n := range titles {
		var title []string
		for range 1 + random.IntN(6) {
			if random.IntN(10) < 3 {
				title = append(title, stopWords[random.IntN(len(stopWords))])
			}
			title = append(title, vocabulary[common.Uint64()])
		}
		quantity := []int{0, 1, 1, 1, 2, 2, 3, 5}[random.IntN(8)]
		if day > 0 && varied.IntN(20) == 0 {
			quantity = (quantity + 1) % 3
		}
		rows = append(rows, []string{
			string(book.CompleteISBN(fmt.Sprintf("97999%07d", n*7919%9_000_000))), strings.Join(title, " "),
			vocabulary[common.Uint64()%300] + " " + vocabulary[rare.Uint64()], vocabulary[common.Uint64()%2000] + " Books",
			fmt.Sprint("Section ", random.IntN(12)), fmt.Sprintf("%d.99", 5+random.IntN(35)), strconv.Itoa(quantity),
		})
	}
	return rows
}

// CSV writes rows as a file.
func CSV(rows [][]string) string {
	var file strings.Builder
	_ = csv.NewWriter(&file).WriteAll(rows) // writing to memory cannot fail
	return file.String()
}

// Slip returns text with one typing mistake: a character dropped, added, replaced, or swapped with the next.
func Slip(random *rand.Rand, text string) string {
	for {
		runes := []rune(text)
		at := random.IntN(len(runes))
		letter := rune('a' + random.IntN(26))
		switch random.IntN(4) {
		case 0:
			runes = slices.Delete(runes, at, at+1)
		case 1:
			runes = slices.Insert(runes, at, letter)
		case 2:
			runes[at] = letter
		default:
			next := min(at+1, len(runes)-1)
			runes[at], runes[next] = runes[next], runes[at]
		}
		if string(runes) != text {
			return string(runes)
		}
	}
}
