package models

import (
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/words"
)

// Page is one page of a longer list.
type Page[T any] struct {
	Items  []T
	Number int  // from 1
	More   bool // whether there is a next page
}

// paginate reads one page. It asks for one extra row to learn whether there is a next page, which avoids a COUNT.
func paginate[T any](query *gorm.DB, number, size int) (Page[T], error) {
	page := Page[T]{Number: number}
	err := query.Offset((number - 1) * size).Limit(size + 1).Find(&page.Items).Error
	if page.More = len(page.Items) > size; page.More {
		page.Items = page.Items[:size]
	}
	return page, err
}

// whereWords filters a query to the rows whose sort_key contains every word of text. words.Fold removes % and _, so
// the words need no escaping.
func whereWords(query *gorm.DB, text string) *gorm.DB {
	for word := range strings.FieldsSeq(words.Fold(text)) {
		query = query.Where("sort_key LIKE ?", "%"+word+"%")
	}
	return query
}
