package booklist

import (
	"shelftalker/app/book"
	"shelftalker/internal/tabular"
)

// splitJoined splits a long run of digits into ISBNs. A scanner that sends no Enter key produces such runs. It returns nil
// if the digits do not look like one.
func splitJoined(digits string) []finding {
	if len(digits) < 20 {
		return nil
	}
	var findings []finding
	from := 0
	for i := 0; i+13 <= len(digits); i++ {
		if code := digits[i : i+13]; (code[:3] == "978" || code[:3] == "979") && book.CompleteISBN(code[:12]) == book.ISBN(code) {
			findings = append(append(findings, readLeftover(digits[from:i])...), finding{text: code, isbn: book.ISBN(code)})
			from = i + 13
			i = from - 1
		}
	}
	findings = append(findings, readLeftover(digits[from:])...)
	if !hasISBN(findings) && !tabular.StartsLikeISBN13(digits) {
		return nil
	}
	return findings
}

// readLeftover reads the digits before or after an ISBN-13 in such a run. They may be ISBN-10s, a five-digit price barcode,
// which is ignored, or a failed scan, which is reported.
func readLeftover(digits string) []finding {
	var tens []finding
	for i := 0; i+10 <= len(digits); i += 10 {
		if f := parseDigits(digits[i:i+10], digits[i:i+10]); f.isbn != "" {
			tens = append(tens, f)
		} else {
			break
		}
	}
	switch n := len(digits); {
	case len(tens)*10 == n:
		return tens
	case n < 9, n > 13 && !tabular.StartsLikeISBN13(digits):
		return nil
	}
	return []finding{parseDigits(digits, digits)}
}
