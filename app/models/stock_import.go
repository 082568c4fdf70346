package models

import (
	"cmp"
	"context"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/sales"
)

// StockImport is one import of a till's file, or one clearing of the stock, from its start to its place in the history.
type StockImport struct {
	ID          int64
	Status      ImportStatus
	Via         ImportVia
	FileName    string
	Fingerprint string // identifies one version of a watched file, so that it is imported once
	StartedBy   string
	CreatedAt   time.Time `gorm:"autoCreateTime:false"`
	UpdatedAt   time.Time `gorm:"autoUpdateTime:false"`
	// The changes are stored in parts, and each part is applied, or undone, in a transaction of its own.
	Parts, PartsDone int
	StateBefore      StockState   `gorm:"serializer:json"`
	StateAfter       StockState   `gorm:"serializer:json"`
	Report           ImportReport `gorm:"serializer:json"`
}

// ImportStatus is how far an import has got.
type ImportStatus string

// The statuses. The stock changes only during ImportApplying and ImportUndoing, and any server can finish either.
const (
	ImportUploaded    ImportStatus = "uploaded" // its preview waits to be confirmed
	ImportPreparing   ImportStatus = "preparing"
	ImportRefused     ImportStatus = "refused"
	ImportInterrupted ImportStatus = "interrupted" // while it was preparing
	ImportApplying    ImportStatus = "applying"
	ImportDone        ImportStatus = "done"
	ImportUndoing     ImportStatus = "undoing"
	ImportUndone      ImportStatus = "undone"
)

// Running reports whether the import is under way.
func (s ImportStatus) Running() bool {
	return s == ImportPreparing || s == ImportApplying || s == ImportUndoing
}

// ImportVia is the way by which a file came.
type ImportVia string

// The ways.
const (
	ViaUpload  ImportVia = "upload"
	ViaCommand ImportVia = "command"
	ViaScript  ImportVia = "script"
	ViaFolder  ImportVia = "folder"
)

// Unattended reports that nobody is there to see a refusal.
func (v ImportVia) Unattended() bool { return v == ViaScript || v == ViaFolder }

// ImportReport says what an import changes. Its texts are in the language that the shop had at the time.
type ImportReport struct {
	Cleared     bool      `json:"cleared,omitempty"` // it had no file, and removed the whole stock
	Partial     bool      `json:"partial,omitempty"`
	CountedAt   time.Time `json:"counted_at,omitzero"`    // the file's date
	MayDateFrom time.Time `json:"may_date_from,omitzero"` // as in StockState

	Books    int `json:"books"` // different ISBNs in the file
	New      int `json:"new"`
	Repriced int `json:"repriced"`
	SoldOut  int `json:"sold_out"`
	Back     int `json:"back"`    // in stock again
	Updated  int `json:"updated"` // changed in none of those ways, but in its count or details
	NotBooks int `json:"not_books"`
	Problems int `json:"problems"` // rows of books that were not read, or not wholly

	Sales sales.Verdict `json:"sales,omitzero"` // for this module's own use

	Cautions []string `json:"cautions,omitempty"`
	Refusal  string   `json:"refusal,omitempty"`

	Choice *choiceChange `json:"choice,omitempty"` // see StockImport.ChooseColumns
}

// ChangedNothing reports whether the import found every book as it already was. Undo then passes over it, to the one before.
func (imp *StockImport) ChangedNothing() bool {
	return imp.Parts == 0 && imp.StateBefore.InUse && !imp.Report.Cleared
}

// ErrNothingToUndo means that the last import has been undone already, or that there has been none.
const ErrNothingToUndo = Refusal("There is no import to undo.")

// AddImport records the start of an import. If another import has the same Fingerprint, it records nothing and returns false. That
// holds even if a crash cut the other one off, because the file may have caused the crash and would cause it again.
func (s *Store) AddImport(ctx context.Context, imp *StockImport) (added bool, err error) {
	err = s.write(ctx, func(t *tx) error {
		if imp.Fingerprint != "" {
			seen, err := db.Found(t.Select("id").Take(&StockImport{}, "fingerprint = ?", imp.Fingerprint).Error)
			if seen || err != nil {
				return err
			}
		}
		imp.FileName = book.Clip(strings.ToValidUTF8(imp.FileName, "?"), 200)
		imp.CreatedAt, imp.UpdatedAt, added = t.Now, t.Now, true
		t.Announce(db.JobImport)
		return t.Create(imp).Error
	})
	return added, err
}

// MoveImport saves imp with a new status, provided that the stored one still has the old. It reports whether it did.
func (s *Store) MoveImport(ctx context.Context, imp *StockImport, to ImportStatus) (moved bool, err error) {
	from := []ImportStatus{imp.Status}
	if imp.Status == ImportPreparing { // InterruptImports may have taken it for dead
		from = append(from, ImportInterrupted)
	}
	err = s.write(ctx, func(t *tx) error {
		moved, err = t.importHas(imp.ID, from...)
		if !moved {
			return err
		}
		return t.saveImport(imp, to)
	})
	return moved, err
}

func (t *tx) importHas(id int64, statuses ...ImportStatus) (bool, error) {
	return db.Found(t.Select("id").Take(&StockImport{}, "id = ? AND status IN ?", id, statuses).Error)
}

func (t *tx) saveImport(imp *StockImport, status ImportStatus) error {
	t.Announce(db.JobImport)
	imp.Status, imp.UpdatedAt = status, t.Now
	return t.Select("*").Omit("id").Updates(imp).Error
}

// Import returns one import.
func (s *Store) Import(ctx context.Context, id int64) (*StockImport, error) {
	var imp StockImport
	return &imp, s.read(ctx).Take(&imp, "id = ?", id).Error
}

// Imports lists the imports that got past their preview, newest first.
func (s *Store) Imports(ctx context.Context, number, size int) (Page[StockImport], error) {
	return db.Paginate[StockImport](s.read(ctx).Where("status <> ?", ImportUploaded).Order("updated_at DESC, id DESC"), number, size)
}

// UndoableImport returns the import that made the stock what it is, or ErrNothingToUndo.
func (s *Store) UndoableImport(ctx context.Context) (*StockImport, error) {
	return undoableImport(s.read(ctx))
}

func undoableImport(conn *gorm.DB) (*StockImport, error) {
	var id int64
	if err := db.ReadShared(conn, lastImportKey, &id); err != nil {
		return nil, err
	}
	var imp StockImport
	if ok, err := db.Found(conn.Take(&imp, "id = ? AND status = ?", id, ImportDone).Error); !ok {
		return nil, cmp.Or[error](err, ErrNothingToUndo)
	}
	return &imp, nil
}
