// Package ownlist reads a list of books that may also name the shop's own listings, by their codes.
package ownlist

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
)

// code matches what may be one. An exported post has a hyphen in it, as in 201-2345678903.
var code = regexp.MustCompile(`\b2\d\d-?\d{10}\b`)

// Read is booklist.Read, and also takes the codes that the shop has. That knows only ISBNs, so it is given one that stands in for
// each code. Their prefix, 9790, is that of printed music, and no book has it.
func Read(ctx context.Context, store *models.Store, from io.Reader) (list booklist.List, err error) {
	content, err := io.ReadAll(io.LimitReader(from, booklist.MaxBytes+1))
	if err != nil {
		return list, err
	}
	keyOf := func(written []byte) book.ISBN { return book.ISBN(bytes.ReplaceAll(written, []byte("-"), nil)) }
	var codes []book.ISBN
	for _, written := range code.FindAll(content, 10*models.MaxPicks) {
		codes = append(codes, keyOf(written))
	}
	known, err := store.Books(ctx, codes)
	if err != nil {
		return list, err
	}
	codeOf := map[book.ISBN]book.ISBN{}
	if len(known) > 0 {
		content = code.ReplaceAllFunc(content, func(written []byte) []byte {
			if known[keyOf(written)] == nil {
				return written
			}
			standIn := book.CompleteISBN(fmt.Sprintf("9790%08d", slices.Index(codes, keyOf(written))))
			codeOf[standIn] = keyOf(written)
			return []byte(standIn)
		})
	}
	list, err = booklist.Read(bytes.NewReader(content))
	for i, entry := range list.Entries {
		list.Entries[i].ISBN = cmp.Or(codeOf[entry.ISBN], entry.ISBN)
	}
	return list, err
}
