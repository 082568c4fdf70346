package simulator

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// row is one line of a trace.
type row struct{ second, event, id, books string }

// columns is a trace's layout, as its header shows it.
type columns struct {
	separator                string
	second, event, id, books int
	count                    int
}

// findColumns returns nil unless the line is the header.
func findColumns(line string) *columns {
	for _, separator := range []string{",", ";", "\t", "|"} {
		names, _ := splitCells(strings.ToLower(line), separator) // a line that is not CSV is not the header
		at := func(name string) int { return slices.Index(names, name) }
		c := columns{separator, at("second"), at("event"), at("id"), at("books"), len(names)}
		if min(c.second, c.event, c.id, c.books) >= 0 {
			return &c
		}
	}
	return nil
}

func (c *columns) parseRow(line string) (row, error) {
	values, err := splitCells(line, c.separator)
	if err != nil {
		return row{}, err
	}
	for len(values) < c.count {
		values = append(values, "")
	}
	if strings.Join(values[c.count:], "") != "" {
		return row{}, errors.New("there are more cells than the header has; put spaces between a post's books")
	}
	return row{values[c.second], strings.ToLower(values[c.event]), values[c.id], values[c.books]}, nil
}

func splitCells(line, separator string) ([]string, error) {
	values := strings.Split(line, separator)
	for i, value := range values {
		value = strings.TrimSpace(value)
		if len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
			value = value[1 : len(value)-1]
		}
		if strings.Contains(value, `"`) {
			return splitQuotedCells(line, separator)
		}
		values[i] = strings.TrimSpace(value)
	}
	return values, nil
}

// splitQuotedCells is the slow path, for the rare line with a separator or a quotation mark inside quotes.
func splitQuotedCells(line, separator string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma = rune(separator[0])
	values, err := reader.Read()
	if err != nil {
		return nil, errors.New(`a quotation mark (") is out of place or not closed`)
	}
	for i := range values {
		values[i] = strings.TrimSpace(values[i])
	}
	return values, nil
}

// maxSecond is large enough for a trace to use Unix times.
const maxSecond = 9e9

// maybeThousands matches numbers such as 1.200, in which the mark may separate either thousands or decimals.
var maybeThousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

func (c *columns) parseTime(text string) (time.Duration, error) {
	// A separator other than the comma suggests a locale with decimal commas, in which 1.200 may mean 1200.
	if c.separator != "," {
		if maybeThousands.MatchString(text) {
			return 0, fmt.Errorf("second %q is ambiguous; write it without a thousands separator, or with fewer decimals", text)
		}
		text = strings.Replace(text, ",", ".", 1)
	}
	second, err := strconv.ParseFloat(text, 64)
	if err != nil || !(second >= 0 && second <= maxSecond) {
		return 0, fmt.Errorf("second %.40q is not a plain number from 0 to %.0f", text, maxSecond)
	}
	return time.Duration(second * float64(time.Second)), nil
}
