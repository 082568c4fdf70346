package stock

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/words"
)

// This file says what a column holds, from its name alone. vocabulary.go has the words.

// role is what a column holds.
type role int

const (
	unknownRole role = iota
	otherRole        // recognised as nothing that an import needs, such as a cost or a reorder point

	isbnRole
	priceRole
	quantityRole
	titleRole
	authorsRole
	givenNameRole
	surnameRole
	publisherRole
	yearRole
	sectionRole
	locationRole
	currencyRole

	// The roles that only some tills have.
	inStockRole   // yes or no, for a row with no quantity
	trackedRole   // whether the quantity means anything
	publishedRole // WooCommerce: anything but 1 hides the row
	handleRole    // Shopify: groups the rows of a product
	typeRole
	idRole
	parentRole
	saleStartRole
	saleEndRole
	onSaleRole       // whether the sale price is in force
	discountModeRole // Wix: whether the discount's value is a percentage or an amount
	discountValueRole
	discountAmountRole // PrestaShop has these two instead
	discountPercentRole
	surchargeRole // Wix: what a variant costs more than its product
	conditionRole // in a file without quantities, it shows that each row is a copy
	channelRole   // a column that only Amazon has
	listingRole   // a column that only AbeBooks has
	orderRole     // a column that only a wholesaler's order has
)

// meaning is a role, with how sure it is. Among the columns of one role, the lowest rank wins.
type meaning struct {
	role role
	rank int
}

// The ranks of identifiers.
const (
	isbn13Rank = iota
	isbnRank
	barcodeRank
	skuRank
	oddNameRank // with a word that may mean another book's, so it is tried last
)

// The ranks of prices and quantities.
const (
	plainRank    = iota
	listRank     // a publisher's price, which the shop's own overrides
	doubtfulRank // it may be right, so staff are asked
)

// maxName is the length, in characters, past which a cell is not a column's name.
const maxName = 100

var (
	camelCase     = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
	remark        = regexp.MustCompile(`\([^()]*\)|\[[^\[\]]*\]`) // as in "Active (0/1)"
	dottedLetters = regexp.MustCompile(`\b[A-Za-z](?:\.[A-Za-z]\b)+\.?`)
)

// foldName normalises a name for matching: "RetailPrice (€)" becomes "retail price", and "R.R.P." becomes "rrp".
func foldName(name string) string {
	name = dottedLetters.ReplaceAllStringFunc(name, func(letters string) string { return strings.ReplaceAll(letters, ".", "") + " " })
	return words.Fold(camelCase.ReplaceAllString(name, "$1 $2"))
}

func recognise(name string) meaning {
	if len(name) > 2*maxName {
		return meaning{}
	}
	folded := foldName(name)
	all := strings.Fields(folded)
	if m, ok := exactNames[strings.ReplaceAll(folded, " ", "")]; ok {
		return m
	}
	if m, ok := recogniseText(strings.Fields(foldName(remark.ReplaceAllString(name, "")))); ok {
		return m
	}
	if _, ok := squareLocation(name); ok {
		return meaning{quantityRole, doubtfulRank} // mapping.findOutlets reads these
	}
	if m, ok := recogniseIdentifier(all); ok {
		return m
	}
	switch isOther := otherWords.anyOf(all); {
	case salePriceWords.anyOf(all) && startWords.anyOf(all):
		return meaning{role: saleStartRole}
	case salePriceWords.anyOf(all) && endWords.anyOf(all):
		return meaning{role: saleEndRole}
	case priceWords.anyOf(all) && !isOther:
		return recognisePrice(all)
	case isOther, notQuantityWords.anyOf(all):
		return meaning{role: otherRole}
	case quantityWords.anyOf(all) && strings.Contains(name, "?"):
		return meaning{role: inStockRole}
	case quantityWords.anyOf(all):
		return recogniseQuantity(all)
	case len(all) > 1 && numberWords[all[len(all)-1]]: // "Bestell-Nr" identifies something, and counts nothing
		return meaning{role: otherRole}
	}
	return meaning{}
}

// describedRank puts a title that is known by its words after "Title", but before "Name" and "Description".
const describedRank = 1

// recogniseText takes the words of a name without its remarks.
func recogniseText(all []string) (m meaning, ok bool) {
	if m, ok := exactNames[strings.Join(all, "")]; ok && m.role != isbnRole {
		return m, true
	}
	only := func(main, qualifiers wordSet) bool {
		return !slices.ContainsFunc(all, func(word string) bool { return !main[word] && !qualifiers[word] })
	}
	isAuthor := authorWords.anyOf(all)
	hasGiven := givenNameWords.anyOf(all)
	hasSurname := surnameWords.anyOf(all)
	switch {
	case isAuthor && (hasGiven && hasSurname || only(authorWords, authorQualifiers)):
		return meaning{authorsRole, len(exactNames)}, true
	case isAuthor && hasGiven:
		return meaning{role: givenNameRole}, true
	case isAuthor && hasSurname:
		return meaning{role: surnameRole}, true
	case titleWords.anyOf(all) && only(titleWords, titleQualifiers) && all[0] != "sub" && all[0] != "sous":
		return meaning{titleRole, describedRank}, true
	}
	return meaning{}, false
}

func recogniseIdentifier(all []string) (m meaning, ok bool) {
	best, others := skuRank+1, 0
	for _, word := range all {
		switch bare := strings.TrimRight(word, "0123456789"); {
		case bare == "isbn" && strings.Contains(strings.Join(all, ""), "13"):
			best = isbn13Rank
		case bare == "isbn" && !barcodeWords.anyOf(all):
			best = min(best, isbnRank)
		case bare == "isbn", barcodeWords[bare]:
			best = min(best, barcodeRank)
		case bare == "sku", bare == "ugs":
			best = min(best, skuRank)
		case !identifierQualifiers[word] && bare != "":
			others++
		}
	}
	if best <= skuRank && otherBookWords.anyOf(all) {
		return meaning{role: otherRole}, true
	}
	ok = best <= skuRank && others <= 2 // more words make a sentence about ISBNs
	if others > 0 {
		best = oddNameRank
	}
	return meaning{isbnRole, best}, ok
}

func recognisePrice(all []string) meaning {
	rank := plainRank
	for _, word := range all {
		switch {
		case listPriceWords[word]:
			rank = max(rank, listRank)
		case word == "nettopreis", !priceWords[word] && !priceQualifiers[word] && !currencyWords[word]:
			rank = doubtfulRank
		}
	}
	return meaning{priceRole, rank}
}

func recogniseQuantity(all []string) meaning {
	if numberWords[all[len(all)-1]] { // "Stock no." identifies the item
		return meaning{role: otherRole}
	}
	if slices.ContainsFunc(all, func(word string) bool { return !quantityWords[word] && !quantityQualifiers[word] }) {
		return meaning{quantityRole, doubtfulRank}
	}
	return meaning{quantityRole, plainRank}
}

// squareLocation reads the location in one of Square's columns, such as "Current Quantity High Street".
func squareLocation(name string) (location string, ok bool) {
	for _, prefix := range squareQuantityPrefixes {
		if len(name) > len(prefix) && strings.EqualFold(name[:len(prefix)], prefix) {
			return strings.TrimSpace(name[len(prefix):]), true
		}
	}
	return "", false
}

// wordSet is a set of folded words.
type wordSet map[string]bool

func newWordSet(text string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(text) {
		set[word] = true
	}
	return set
}

func (s wordSet) anyOf(all []string) bool {
	return slices.ContainsFunc(all, func(word string) bool { return s[word] })
}
