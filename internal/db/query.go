package db

import (
	"errors"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/words"
)

// ErrNotFound is returned for a row that does not exist, or that the caller may not see.
var ErrNotFound = gorm.ErrRecordNotFound

// MaxInList is the most values in one SQL IN list. It is well under both databases' limits.
const MaxInList = 1000

// Found converts a query's error into whether a row was found. ErrNotFound gives false and no error.
func Found(err error) (bool, error) {
	if errors.Is(err, ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}

// NotFoundUnless returns err or, if there is none and nothing was found, ErrNotFound.
func NotFoundUnless(found bool, err error) error {
	if err == nil && !found {
		return ErrNotFound
	}
	return err
}

// FirstError returns the first error among statements that have all run, so they must not depend on one another.
func FirstError(results ...*gorm.DB) error {
	for _, result := range results {
		if result.Error != nil {
			return result.Error
		}
	}
	return nil
}

// FirstTime returns the earliest time in a column of the query's rows, or zero if there is none. It does not use MIN,
// whose result SQLite's driver would not read as a time.
func FirstTime(query *gorm.DB, column string) (time.Time, error) {
	var times []time.Time
	err := query.Where(column+" IS NOT NULL").Order(column).Limit(1).Pluck(column, &times).Error
	return Earliest(times...), err
}

// Storable replaces the zero time, which MySQL 8 refuses even in a comparison, with another that is before any stored one.
func Storable(at time.Time) time.Time {
	if at.IsZero() {
		return time.Unix(0, 0).UTC()
	}
	return at
}

// ErrorText returns err's text as valid UTF-8 that fits a last_error column.
func ErrorText(err error) string { return words.Head(strings.ToValidUTF8(err.Error(), "?"), 500) }

// Page is one page of a longer list.
type Page[T any] struct {
	Items  []T
	Number int  // from 1
	More   bool // whether there is a next page
}

// Paginate reads one page. It asks for one extra row to learn whether there is a next page, which avoids a COUNT.
func Paginate[T any](query *gorm.DB, number, size int) (Page[T], error) {
	page := Page[T]{Number: number}
	err := query.Offset((number - 1) * size).Limit(size + 1).Find(&page.Items).Error
	page.More = len(page.Items) > size
	if page.More {
		page.Items = page.Items[:size]
	}
	return page, err
}
