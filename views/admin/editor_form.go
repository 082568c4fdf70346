package admin

import (
	"strconv"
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

	Kind      models.Kind
	HeaderAlt string
	Event     EventForm
	LinkedIn  models.MenuPosition
	NewAlt    string // of the picture that is being added to the text

	Stored    *models.Post // nil before the first save
	Unsaved   bool         // the form came back with something that is not saved
	Done      string       // the name of a flash message
	CanSearch bool
	Rows      []Row // Picks, with their books
	Report    Report
	Problems  models.Problems
	Conflict  *Conflict
}

// EventForm is an event's fields, as they were typed. An empty EndDay is the day of the start.
type EventForm struct {
	StartDay, StartTime, EndDay, EndTime, Place, BookingURL string
	Cancelled                                               bool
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

// Conflict is a save that was refused because a colleague had changed the same thing.
type Conflict struct {
	Mine   models.Content // with the colleague's other changes
	Action string         // the button that was pressed
	Base   int            // the version that both began from; 0 if keeping theirs must keep nothing of mine
	Began  int            // the version that the writer had open
	// Typed is set if nothing clashes, but Mine was about to be published with changes that the writer has not seen.
	Typed *models.Content
}

// keepTheirs is the value of the button that gives way. Whoever wanted the post down still does.
func (c *Conflict) keepTheirs() string {
	value := "theirs " + strconv.Itoa(c.Base)
	if c.Action == "unpublish" {
		value += " unpublish"
	}
	return value
}

func (f *PostForm) status(now time.Time) models.Status {
	if f.Stored == nil {
		return models.Draft
	}
	return f.Stored.Status(now)
}

// address is where the editor for this post is opened.
func (f *PostForm) address() string {
	if f.Stored == nil {
		return "/admin/posts/new?kind=" + string(f.Kind)
	}
	return PostPath(f.Stored.ID)
}

// hasSchedule reports whether the form shows the day and time of publication. Once typed, they stay, even if the post has appeared since.
func (f *PostForm) hasSchedule(now time.Time) bool {
	return f.status(now) == models.Draft || f.status(now) == models.Scheduled || f.PublishDay+f.PublishTime != ""
}

// Copies lists the rows' books in order.
func Copies(rows []Row) []book.Copy {
	copies := make([]book.Copy, len(rows))
	for i, row := range rows {
		copies[i] = row.Copy
	}
	return copies
}
