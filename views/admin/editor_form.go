package admin

import (
	"time"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
)

// PostForm is the editor, as it was typed.
type PostForm struct {
	Token   string
	Version int

	Title, Slug, Intro, Byline, Tags, HeaderImage, PublishDay, PublishTime string
	Picks                                                                  []models.Pick
	Find, Paste                                                            string

	Stored    *models.Post // nil before the first save
	Unsaved   bool         // the form came back with something that is not saved
	Done      string       // the name of a flash message
	CanSearch bool
	Rows      []Row // Picks, with their books
	Report    Report
	Problems  models.Problems
	Conflict  *Conflict
}

// Row is a book in the editor.
type Row struct {
	book.Copy
	Filling bool // its details are still being fetched
}

// Report is the result of adding or searching for books.
type Report struct {
	Added, Repeated int
	Taken           bool     // all that was typed or pasted has been used, so the boxes can be emptied
	Scanned         bool     // all of the report is about what was typed or scanned into the add box
	NoteColumns     []string // the columns that gave the new books their notes
	Skipped         []booklist.Skip
	Problems        []string
	Results         []book.Book
}

// Conflict is a save that was refused because a colleague saved first.
type Conflict struct {
	Mine   models.Content
	Action string // the button that was pressed
}

func (f *PostForm) status(now time.Time) models.Status {
	if f.Stored == nil {
		return models.Draft
	}
	return f.Stored.Status(now)
}

// Copies lists the rows' books in order.
func Copies(rows []Row) []book.Copy {
	copies := make([]book.Copy, len(rows))
	for i, row := range rows {
		copies[i] = row.Copy
	}
	return copies
}
