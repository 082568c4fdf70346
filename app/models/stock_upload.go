package models

import (
	"context"
	"errors"
	"io"

	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// stockUploadPart is a gzipped piece of a file whose preview waits to be confirmed. It is kept in the database,
// because the confirmation may reach another server.
type stockUploadPart struct {
	ImportID int64 `gorm:"primaryKey;autoIncrement:false"`
	Number   int   `gorm:"primaryKey;autoIncrement:false"`
	Data     []byte
}

// SaveUpload stores the file of an import.
func (s *Store) SaveUpload(ctx context.Context, importID int64, file io.Reader) error {
	for number := 0; ; number++ {
		data, err := io.ReadAll(io.LimitReader(file, maxPartBytes))
		if err != nil || len(data) == 0 && number > 0 {
			return err
		}
		part := stockUploadPart{importID, number, compress(data)}
		if err := s.writeGivingWay(ctx, func(t *tx) error { return t.Create(&part).Error }); err != nil {
			return err
		}
	}
}

// CopyUpload writes out the file of an import. It returns ErrNotFound if the file is no longer kept.
func (s *Store) CopyUpload(ctx context.Context, importID int64, to io.Writer) error {
	for number := 0; ; number++ {
		var part stockUploadPart
		err := s.read(ctx).Take(&part, "import_id = ? AND number = ?", importID, number).Error
		if errors.Is(err, ErrNotFound) && number > 0 {
			return nil
		} else if err != nil {
			return err
		}
		if err := decompress(to, part.Data); err != nil {
			return err
		}
	}
}

// ColumnChoice is how staff said that files with certain headers are to be read.
type ColumnChoice struct {
	// Columns gives a header, a column's number such as "#3", or "none", by the name of a field such as "price".
	Columns  map[string]string `json:"columns,omitempty"`
	Location string            `json:"location,omitempty"` // empty: all locations
	// WithoutISBN is nil until somebody has chosen.
	WithoutISBN *listings.Sections `json:"without_isbn,omitempty"`
}

type stockLayout struct {
	HeaderHash string       `gorm:"primaryKey"`
	Choice     ColumnChoice `gorm:"serializer:json"`
}

// ColumnChoice returns the choice for files with these headers; the zero value if none was made.
func (s *Store) ColumnChoice(ctx context.Context, headers string) (ColumnChoice, error) {
	var layout stockLayout
	_, err := db.Found(s.read(ctx).Take(&layout, "header_hash = ?", sha256Hex(headers)).Error)
	return layout.Choice, err
}

// SaveColumnChoice remembers a choice for files with these headers.
func (s *Store) SaveColumnChoice(ctx context.Context, headers string, choice ColumnChoice) error {
	return s.write(ctx, func(t *tx) error { return t.Upsert(&stockLayout{sha256Hex(headers), choice}) })
}

// choiceChange is how an import changed the choice for files with its headers.
type choiceChange struct {
	HeaderHash string       `json:"header_hash"`
	Before     ColumnChoice `json:"before"`
	After      ColumnChoice `json:"after"`
}

// ChooseColumns has the import remember a choice for files with these headers when it begins. Undoing it brings the one before back.
func (imp *StockImport) ChooseColumns(headers string, before, after ColumnChoice) {
	imp.Report.Choice = &choiceChange{sha256Hex(headers), before, after}
}

func (t *tx) saveChoiceOf(imp *StockImport) error {
	switch change := imp.Report.Choice; {
	case change == nil:
		return nil
	case imp.Status == ImportUndoing:
		return t.Upsert(&stockLayout{change.HeaderHash, change.Before})
	default:
		return t.Upsert(&stockLayout{change.HeaderHash, change.After})
	}
}
