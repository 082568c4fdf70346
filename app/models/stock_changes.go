package models

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"slices"

	"shelftalker/internal/listings"

	"gorm.io/gorm"
)

const (
	// changesInPart keeps a transaction to some tens of milliseconds, so that reservations and edits need not wait.
	changesInPart = 500
	// maxPartBytes is the size of the parts in which a file is stored. It is well under MySQL's packet limit.
	maxPartBytes = 512 << 10
)

// stockImportPart is a gzipped piece of an import's changes, or of its list of skipped rows.
type stockImportPart struct {
	ImportID int64  `gorm:"primaryKey;autoIncrement:false"`
	Kind     string `gorm:"primaryKey"`
	Number   int    `gorm:"primaryKey;autoIncrement:false"`
	Data     []byte
}

const (
	changesPart = "changes"
	skippedPart = "skipped"
)

// itemChange is one book before and after an import. Nil means that it is not in the table. Its JSON is stored, so the
// fields of StockItem cannot be renamed.
type itemChange struct {
	Before *StockItem `json:"before,omitempty"`
	After  *StockItem `json:"after,omitempty"`
	// Displaced is set if After is another listing than Before. It is what becomes of that one, under the code Handover.Out.
	Displaced *StockItem        `json:"displaced,omitempty"`
	Handover  listings.Handover `json:"handover,omitzero"`
}

// StockChanges collects an import's changes, compressed, so that a whole shop's take a few megabytes.
type StockChanges struct {
	parts   [][]byte
	pending []itemChange
	text    int // bytes of the pending descriptions
}

// Add records a change to one book. before is nil for a new book, and after is nil for one that is removed.
func (c *StockChanges) Add(before, after *StockItem) error {
	return c.add(itemChange{Before: before, After: after})
}

// AddHandover is Add for an ISBN that passes to another listing. displaced is the earlier one, under its new code.
func (c *StockChanges) AddHandover(before, after, displaced *StockItem, handover listings.Handover) error {
	return c.add(itemChange{before, after, displaced, handover})
}

func (c *StockChanges) add(change itemChange) error {
	c.pending = append(c.pending, change)
	for _, item := range []*StockItem{change.Before, change.After} {
		if item != nil {
			c.text += len(item.Listing.Description)
		}
	}
	if len(c.pending) < changesInPart && c.text < maxPartBytes {
		return nil
	}
	return c.flush()
}

func (c *StockChanges) flush() error {
	if len(c.pending) == 0 {
		return nil
	}
	text, err := json.Marshal(c.pending)
	c.parts = append(c.parts, compress(text))
	c.pending, c.text = nil, 0
	return err
}

func compress(data []byte) []byte {
	var zipped bytes.Buffer
	out, _ := gzip.NewWriterLevel(&zipped, gzip.BestSpeed) // the level is valid
	_, _ = out.Write(data)                                 // writing to memory cannot fail
	_ = out.Close()
	return bytes.Clone(zipped.Bytes())
}

func decompress(to io.Writer, data []byte) error {
	in, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		_, err = io.Copy(to, in)
	}
	return err
}

func readChanges(conn *gorm.DB, importID int64, number int) (changes []itemChange, err error) {
	var part stockImportPart
	if err := conn.Take(&part, "import_id = ? AND kind = ? AND number = ?", importID, changesPart, number).Error; err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := decompress(&text, part.Data); err != nil {
		return nil, err
	}
	err = json.Unmarshal(text.Bytes(), &changes)
	return changes, err
}

// SkippedRows returns the list that was given to BeginImport, or ErrNotFound if it is no longer kept.
func (s *Store) SkippedRows(ctx context.Context, importID int64) ([]byte, error) {
	var parts [][]byte
	err := s.read(ctx).Model(&stockImportPart{}).Where("import_id = ? AND kind = ?", importID, skippedPart).Order("number").Pluck("data", &parts).Error
	if err == nil && len(parts) == 0 {
		err = ErrNotFound
	}
	return slices.Concat(parts...), err
}
