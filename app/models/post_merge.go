package models

import (
	"slices"

	"shelftalker/app/book"
)

// Merge combines two edits of a post that both began from base. clash reports that both changed the same thing in
// different ways; there the result has what ours says.
func Merge(base, ours, theirs Content) (merged Content, clash bool) {
	m := &merger{}
	type header struct{ Image, Alt string }
	picture := mergeValue(m, header{base.HeaderImage, base.HeaderAlt}, header{ours.HeaderImage, ours.HeaderAlt}, header{theirs.HeaderImage, theirs.HeaderAlt})
	times := func(c Content) Event { return Event{Start: c.Event.Start, End: c.Event.End, Timing: c.Event.Timing} }
	merged = Content{
		Kind:        base.Kind,
		Title:       mergeValue(m, base.Title, ours.Title, theirs.Title),
		Slug:        mergeValue(m, base.typedSlug(base), ours.typedSlug(base), theirs.typedSlug(base)),
		Intro:       m.text(base.Intro, ours.Intro, theirs.Intro),
		Byline:      mergeValue(m, base.Byline, ours.Byline, theirs.Byline),
		Tags:        mergeList(&merger{}, base.Tags, ours.Tags, theirs.Tags), // their order is not worth a question
		HeaderImage: picture.Image,
		HeaderAlt:   picture.Alt,
		Picks:       m.picks(base, ours, theirs),
		PublishedAt: mergeValue(m, base.PublishedAt, ours.PublishedAt, theirs.PublishedAt),
		LinkedIn:    mergeValue(m, base.LinkedIn, ours.LinkedIn, theirs.LinkedIn),
		Event:       mergeValue(m, times(base), times(ours), times(theirs)),
	}
	merged.Event.Place = mergeValue(m, base.Event.Place, ours.Event.Place, theirs.Event.Place)
	merged.Event.BookingURL = mergeValue(m, base.Event.BookingURL, ours.Event.BookingURL, theirs.Event.BookingURL)
	merged.Event.Cancelled = mergeValue(m, base.Event.Cancelled, ours.Event.Cancelled, theirs.Event.Cancelled)
	return merged, m.clash
}

// typedSlug returns the slug for merging, or "" if base is a draft and the slug is just derived from the title. Otherwise renaming
// a draft would count as a change of the slug too, and clash with a slug that a colleague typed.
func (c Content) typedSlug(base Content) string {
	if base.PublishedAt == nil && c.Slug == slugFor(c.Title) {
		return ""
	}
	return c.Slug
}

type merger struct{ clash bool }

func mergeValue[T any](m *merger, base, ours, theirs T) T {
	if sameJSON(ours, base) {
		return theirs
	}
	if !sameJSON(theirs, base) && !sameJSON(theirs, ours) {
		m.clash = true
	}
	return ours
}

// mergeList keeps what either side added, and drops what either removed. Only two different reorderings clash.
func mergeList[T comparable](m *merger, base, ours, theirs []T) []T {
	in := func(list []T, others ...[]T) []T {
		return slices.DeleteFunc(append([]T{}, list...), func(item T) bool {
			return slices.ContainsFunc(others, func(other []T) bool { return !slices.Contains(other, item) })
		})
	}
	kept := mergeValue(m, in(base, ours, theirs), in(ours, base, theirs), in(theirs, base, ours))
	merged := slices.Clone(kept)
	for _, side := range [][]T{theirs, ours} {
		for i, item := range side {
			if slices.Contains(base, item) || slices.Contains(merged, item) {
				continue
			}
			at := len(merged) // before the next item that has stayed, or at the end
			if next := slices.IndexFunc(side[i:], func(later T) bool { return slices.Contains(kept, later) }); next >= 0 {
				at = slices.Index(merged, side[i+next])
			}
			merged = slices.Insert(merged, at, item)
		}
	}
	return merged
}

func (m *merger) picks(base, ours, theirs Content) (merged []Pick) {
	notes := func(c Content) map[book.ISBN]string {
		byISBN := map[book.ISBN]string{}
		for _, pick := range c.Picks {
			byISBN[pick.ISBN] = pick.Note
		}
		return byISBN
	}
	baseNotes := notes(base)
	ourNotes := notes(ours)
	theirNotes := notes(theirs)
	// It is a clash if one side removed a book and the other changed its note. Ours wins, so if we changed the note, leave the book
	// out of the base: mergeList then keeps it, as a book that we added.
	baseISBNs := slices.DeleteFunc(base.ISBNs(), func(isbn book.ISBN) bool {
		ourNote, inOurs := ourNotes[isbn]
		theirNote, inTheirs := theirNotes[isbn]
		rescued := inOurs && !inTheirs && ourNote != baseNotes[isbn]
		m.clash = m.clash || rescued || inTheirs && !inOurs && theirNote != baseNotes[isbn]
		return rescued
	})
	for _, isbn := range mergeList(m, baseISBNs, ours.ISBNs(), theirs.ISBNs()) {
		theirNote, inTheirs := theirNotes[isbn]
		if !inTheirs {
			theirNote = baseNotes[isbn]
		}
		merged = append(merged, Pick{isbn, mergeValue(m, baseNotes[isbn], ourNotes[isbn], theirNote)})
	}
	return merged
}
