package sales

import (
	"slices"
	"time"
)

// Freshness says how true the stock from a till's file still is.
type Freshness struct {
	Outlook
	CountedAt time.Time
	Files     []File // the latest whole files, newest first
}

// File is a whole file of the till, compared with the one before.
type File struct {
	CountedAt time.Time
	Interval  time.Duration
	Expected  float64 // to sell out; 0 if there was no estimate
	SoldOut   int
}

// Interval returns the usual time between two files, or 0 if there has been only one.
func (f Freshness) Interval() time.Duration {
	if len(f.Files) == 0 {
		return 0
	}
	intervals := make([]time.Duration, len(f.Files))
	for i, file := range f.Files {
		intervals[i] = file.Interval
	}
	slices.Sort(intervals)
	return intervals[len(intervals)/2]
}

// Checked returns the Files that had an estimate, and their sums.
func (f Freshness) Checked() (files []File, sum File) {
	for _, file := range f.Files {
		if file.Expected > 0 {
			files = append(files, file)
			sum.Expected += file.Expected
			sum.SoldOut += file.SoldOut
		}
	}
	return files, sum
}
