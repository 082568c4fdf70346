package models

import (
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/words"
)

// Page is one page of a longer list.
type Page[T any] struct {
	Items  []T
	Number int // from 1
	More   bool
}

// paginate reads one row too many in place of counting them all.
func paginate[T any](query *gorm.DB, number, size int) (Page[T], error) {
	page := Page[T]{Number: number}
	err := query.Offset((number - 1) * size).Limit(size + 1).Find(&page.Items).Error
	if page.More = len(page.Items) > size; page.More {
		page.Items = page.Items[:size]
	}
	return page, err
}

// matching keeps the rows whose sort_key has every word. Folding leaves no LIKE wildcard in them.
func matching(query *gorm.DB, text string) *gorm.DB {
	for word := range strings.FieldsSeq(words.Fold(text)) {
		query = query.Where("sort_key LIKE ?", "%"+word+"%")
	}
	return query
}
