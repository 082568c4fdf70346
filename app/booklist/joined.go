package booklist

import "shelftalker/app/book"

// splitJoined reads scans that ran together, as they do from a scanner that
// sends no Enter. It returns nil if the digits are not that.
func splitJoined(digits string) []find {
	if len(digits) < 20 {
		return nil
	}
	var finds []find
	from := 0
	for i := 0; i+13 <= len(digits); i++ {
		if code := digits[i : i+13]; (code[:3] == "978" || code[:3] == "979") && book.CompleteISBN(code[:12]) == book.ISBN(code) {
			finds = append(append(finds, between(digits[from:i])...), find{text: code, isbn: book.ISBN(code)})
			from = i + 13
			i = from - 1
		}
	}
	if finds = append(finds, between(digits[from:])...); !hasISBN(finds) && !startsLikeISBN13(digits) {
		return nil
	}
	return finds
}

// between reads the digits beside an ISBN-13: ISBN-10s, a price's small barcode, or a scan that went wrong.
func between(digits string) []find {
	var tens []find
	for i := 0; i+10 <= len(digits); i += 10 {
		if f := parse(digits[i:i+10], digits[i:i+10]); f.isbn != "" {
			tens = append(tens, f)
		} else {
			break
		}
	}
	switch n := len(digits); {
	case len(tens)*10 == n:
		return tens
	case n < 9, n > 13 && !startsLikeISBN13(digits):
		return nil
	}
	return []find{parse(digits, digits)}
}
