package simulator

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"shelftalker/config"
)

const (
	maxEvents    = 10_000_000
	maxBooks     = 200_000
	maxPostBooks = 1000
	maxCopies    = 1_000_000_000
	maxLength    = 3650 * config.Day
	// maxPreamble is how many lines may come before the header, such as a title or "sep=;".
	maxPreamble = 10
)

var errNoHeader = errors.New("the header second,event,id,books is missing")

// readTrace reads the CSV format of docs/policies.md. Errors start with the name and the line.
func readTrace(name string, file io.Reader) (*trace, error) {
	scanner, err := newLineScanner(file, maxTraceBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	p := parser{posts: map[string]int{}, books: map[string]int{}}
	line := 1
	for ; scanner.Scan(); line++ {
		err = p.line(scanner.Text())
		if err != nil || p.columns == nil && line > maxPreamble {
			break
		}
	}
	switch {
	case scanner.Err() != nil: // checked first, because a read error may have cut the last line short
		return nil, fmt.Errorf("%s, line %d: %w", name, line, explainReadError(scanner.Err()))
	case p.columns == nil:
		return nil, fmt.Errorf("%s, line 1: %w", name, errNoHeader)
	case err != nil:
		return nil, fmt.Errorf("%s, line %d: %w", name, line, err)
	case !slices.ContainsFunc(p.trace.events, func(e event) bool { return e.kind == view }):
		return nil, fmt.Errorf("%s: the trace has no views to replay", name)
	}
	p.trace.books = len(p.books)
	return &p.trace, nil
}

type parser struct {
	trace        trace
	columns      *columns
	posts, books map[string]int
}

func (p *parser) line(text string) error {
	if p.columns == nil {
		p.columns = findColumns(text)
		return nil
	}
	r, err := p.columns.parseRow(strings.TrimSuffix(text, "\x1a")) // the old DOS end-of-file mark
	if err != nil || r == (row{}) {
		return err
	}
	at, err := p.columns.parseTime(r.second)
	if err != nil {
		return err
	}
	switch events := p.trace.events; {
	case len(events) == maxEvents:
		return fmt.Errorf("a trace holds at most %d events", maxEvents)
	case len(events) > 0 && at < events[len(events)-1].at:
		return fmt.Errorf("second %s is earlier than the event before it; sort the trace by time", r.second)
	case len(events) > 0 && at-events[0].at > maxLength:
		return errors.New("a trace covers at most ten years; are its times in seconds?")
	}
	e, err := p.event(r)
	e.at = at
	if len(p.books) > maxBooks {
		return fmt.Errorf("a trace names at most %d books", maxBooks)
	}
	p.trace.events = append(p.trace.events, e)
	return err
}

func (p *parser) event(r row) (event, error) {
	switch {
	case !slices.Contains([]string{"post", "view", "change", "stock"}, r.event):
		return event{}, fmt.Errorf("event %.40q is not post, view, change or stock", r.event)
	case r.id == "":
		return event{}, fmt.Errorf("the %s has no id", r.event)
	case r.event == "post":
		e := event{kind: publish, id: int32(len(p.trace.lists))}
		return e, p.post(r.id, strings.Fields(r.books))
	case r.event == "stock":
		copies, err := parseCopies(r.books)
		return event{kind: stock, id: int32(p.book(r.id)), copies: copies}, err
	case r.books != "":
		return event{}, fmt.Errorf("only a post lists books; a %s has only an id", r.event)
	case r.event == "change":
		return event{kind: change, id: int32(p.book(r.id))}, nil
	}
	id, published := p.posts[r.id]
	if !published {
		return event{}, fmt.Errorf("post %.40q is viewed before any post event publishes it", r.id)
	}
	return event{kind: view, id: int32(id)}, nil
}

// zeroDecimals matches the end of a whole number as a spreadsheet may write it: 2.0 or 2,00. Three zeros may be thousands.
var zeroDecimals = regexp.MustCompile(`[.,]00?$`)

// parseCopies reads a count. One below zero, which a till that has oversold reports, is sold out.
func parseCopies(text string) (int32, error) {
	copies, err := strconv.Atoi(zeroDecimals.ReplaceAllString(text, ""))
	if err != nil || copies > maxCopies {
		return 0, fmt.Errorf("a stock needs a plain whole number of copies, up to %d, in the column books, and not %.40q", maxCopies, text)
	}
	return int32(max(copies, 0)), nil
}

// post records a post's books. Repeating an id edits that post: later views show the new list.
func (p *parser) post(id string, names []string) error {
	if len(names) == 0 || len(names) > maxPostBooks {
		return fmt.Errorf("post %.40q has %d books, and needs from 1 to %d", id, len(names), maxPostBooks)
	}
	var books []int
	for _, name := range names {
		if strings.ContainsAny(name, ",;") {
			return fmt.Errorf("%.40q is not one book; put only spaces between a post's books", name)
		}
		if book := p.book(name); !slices.Contains(books, book) {
			books = append(books, book)
		}
	}
	p.posts[id] = len(p.trace.lists)
	p.trace.lists = append(p.trace.lists, bookList{books: books, visitors: 1})
	return nil
}

func (p *parser) book(name string) int {
	id, known := p.books[name]
	if !known {
		id = len(p.books)
		p.books[name] = id
	}
	return id
}
