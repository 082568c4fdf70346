// Package disk tells how much room a disk has left, and whether an error means that it has none.
package disk

import (
	"errors"
	"strings"
	"syscall"
)

// fullTexts are how SQLite, MySQL and Windows report a full disk. Their errors have no type in common.
var fullTexts = []string{"database or disk is full", "Error 1114", "Error 1021", "not enough space on the disk"}

// IsFull reports whether err comes from a disk, or a quota, that is full.
func IsFull(err error) bool {
	if err == nil {
		return false
	}
	for _, text := range fullTexts {
		if strings.Contains(err.Error(), text) {
			return true
		}
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
