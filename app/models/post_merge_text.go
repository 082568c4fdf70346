package models

import (
	"slices"
	"strings"
)

// maxMergedParagraphs bounds the work of matching paragraphs. A longer text is merged as a whole, or not at all.
const maxMergedParagraphs = 500

// text merges by paragraphs, as diff3 does by lines: those that neither side has touched split it into stretches, each merged alone.
func (m *merger) text(base, ours, theirs string) string {
	const gap = "\n\n"
	old := strings.Split(base, gap)
	our := strings.Split(ours, gap)
	their := strings.Split(theirs, gap)
	if ours == base || theirs == base || ours == theirs || max(len(old), len(our), len(their)) > maxMergedParagraphs {
		return mergeValue(m, base, ours, theirs)
	}
	inOurs, inTheirs := match(old, our), match(old, their)
	var merged []string
	var from, ourFrom, theirFrom int
	for i, paragraph := range old {
		o, t := inOurs[i], inTheirs[i]
		if o >= 0 && t >= 0 {
			merged = append(append(merged, m.stretch(old[from:i], our[ourFrom:o], their[theirFrom:t])...), paragraph)
			from = i + 1
			ourFrom = o + 1
			theirFrom = t + 1
		}
	}
	return strings.Join(append(merged, m.stretch(old[from:], our[ourFrom:], their[theirFrom:])...), gap)
}

func (m *merger) stretch(old, our, their []string) []string {
	switch {
	case slices.Equal(our, old):
		return their
	case slices.Equal(their, old), slices.Equal(their, our):
		return our
	case len(our) == len(old) && len(their) == len(old):
		merged := make([]string, len(old))
		for i := range old {
			merged[i] = mergeValue(m, old[i], our[i], their[i])
		}
		return merged
	case len(our) == 0 || len(their) == 0:
	case our[0] == their[0]: // both have the same new paragraph
		return slices.Concat(our[:1], m.stretch(old, our[1:], their[1:]))
	case our[len(our)-1] == their[len(their)-1]:
		return slices.Concat(m.stretch(old, our[:len(our)-1], their[:len(their)-1]), our[len(our)-1:])
	}
	for _, sides := range [][2][]string{{our, their}, {their, our}} {
		if merged, ok := joinAdjacent(old, sides[0], sides[1]); ok {
			return merged
		}
	}
	m.clash = true
	return our
}

// joinAdjacent merges two edits of the paragraphs old, if all of first's changes come before all of second's. With old [A B], first
// [A2 B] and second [A B2], it gives [A2 B2]. ok is false if the edits overlap, or if the result would have the same paragraph from
// both.
func joinAdjacent(old, first, second []string) (merged []string, ok bool) {
	for at := 0; len(old) > 0 && at <= min(len(old), len(second)); at++ {
		end := len(first) - len(old[at:])
		if end < 0 || !slices.Equal(first[end:], old[at:]) || !slices.Equal(second[:at], old[:at]) {
			continue
		}
		twice := slices.ContainsFunc(first[:end], func(paragraph string) bool { return slices.Contains(second[at:], paragraph) })
		return slices.Concat(first[:end], second[at:]), !twice
	}
	return nil, false
}

// match returns, for each paragraph of old, its index in edited or -1. The matches are a longest common subsequence.
func match(old, edited []string) []int {
	longest := make([][]int, len(old)+1) // of old[i:] and edited[j:]
	for i := len(old); i >= 0; i-- {
		longest[i] = make([]int, len(edited)+1)
		for j := len(edited) - 1; j >= 0 && i < len(old); j-- {
			longest[i][j] = max(longest[i+1][j], longest[i][j+1])
			if old[i] == edited[j] {
				longest[i][j] = longest[i+1][j+1] + 1
			}
		}
	}
	matches := slices.Repeat([]int{-1}, len(old))
	for i, j := 0, 0; i < len(old) && j < len(edited); {
		switch {
		case old[i] == edited[j]:
			matches[i] = j
			i++
			j++
		case longest[i+1][j] >= longest[i][j+1]:
			i++
		default:
			j++
		}
	}
	return matches
}
