package orders

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"shelftalker/app/book"
)

var counted = time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC)

func copies(n int) Count { return Count{Stock: book.InStock, Copies: n, At: counted} }

func held(n int) Line {
	return Line{Kind: FromShelf, Status: StatusNew, Hold: HoldCounted, Quantity: n}
}

func ready(n int) Line {
	return Line{Kind: FromShelf, Status: StatusReady, Hold: HoldCounted, Quantity: n}
}

func ordered(n int) Line { return Line{Kind: ToOrder, Status: StatusOrdered, Quantity: n} }

// delivered came from the wholesaler, and staff have made it ready.
func delivered(n int) Line { return Line{Kind: ToOrder, Status: StatusReady, Quantity: n} }

// collectedAt was collected some time after the count was taken.
func collectedAt(after time.Duration) Line {
	return Line{Kind: FromShelf, Status: StatusCollected, Hold: holdTaken, Quantity: 1, ClosedAt: new(counted.Add(after))}
}

func with(hold Hold, l Line) Line {
	l.Hold = hold
	return l
}

// allotted numbers the lines, and returns them with their new holds.
func allotted(count Count, fell bool, lines []Line) (Claims, []Line) {
	lines = slices.Clone(lines)
	for i := range lines {
		lines[i].ID = int64(i)
	}
	claims, changed := allot(count, fell, lines)
	for id, hold := range changed {
		lines[id].Hold = hold
	}
	return claims, lines
}

func TestWorkedCasesOfAllotment(t *testing.T) {
	soldOut, uncounted := Count{Stock: book.SoldOut, At: counted}, copies(0)
	for _, c := range []struct {
		name   string
		count  Count
		fell   bool
		lines  []Line // oldest first
		holds  string // "-" for none
		claims Claims
	}{
		{"there are copies for all", copies(3), false, []Line{held(1), held(2)}, "counted counted", Claims{Held: 3}},
		{"the older line keeps the last copy", copies(1), true, []Line{held(1), held(1)}, "counted missing", Claims{Held: 2}},
		{"a parcel beats an older hold", copies(1), true, []Line{held(1), ready(1)}, "missing counted", Claims{Held: 2}},
		{"a line that cannot have all leaves them to the next", copies(1), true, []Line{held(2), held(1)}, "missing counted", Claims{Held: 3}},
		{"a copy that was collected since is still in the count", copies(2), false, []Line{collectedAt(time.Hour), held(1), held(1)}, "taken counted missing", Claims{Held: 2, Collected: 1}},
		{"one that was collected before is not", copies(2), false, []Line{collectedAt(-time.Hour), held(1), held(1)}, "taken counted counted", Claims{Held: 2}},
		{"a missing copy turns up", copies(1), false, []Line{with(HoldMissing, held(1))}, "counted", Claims{Held: 1}},
		{"the book sells out", soldOut, true, []Line{held(1), ordered(1)}, "missing -", Claims{}},

		{"an ordered copy arrives", copies(1), false, []Line{ordered(1), ordered(1)}, "counted -", Claims{Held: 1}},
		{"some ordered copies arrive", copies(2), false, []Line{ordered(3)}, "partial", Claims{Held: 2}},
		{"an ordered line gets only what the holds leave", copies(2), false, []Line{ordered(2), held(1)}, "partial counted", Claims{Held: 2}},
		{"an arrived copy is sold at the till", soldOut, true, []Line{with(HoldCounted, ordered(1))}, "missing", Claims{}},
		{"an arrived copy goes back to its first owner", copies(1), false, []Line{held(1), with(HoldCounted, ordered(1))}, "counted -", Claims{Held: 1}},
		{"the till never counts a delivery", copies(1), false, []Line{delivered(1), held(1)}, "- counted", Claims{Held: 1}},
		{"the till counts it", copies(2), false, []Line{delivered(1), held(1)}, "counted counted", Claims{Held: 2}},

		{"in stock without a count, no copy is missing and none has arrived", uncounted, false, []Line{held(5), ordered(1)}, "counted -", Claims{Held: 5}},
		{"unknown stock changes nothing", Count{}, true, []Line{held(1)}, "counted", Claims{}},
		{"a line that is to be confirmed holds nothing", copies(1), false, []Line{{Kind: ToConfirm, Status: StatusNew, Quantity: 1}}, "-", Claims{}},
	} {
		claims, lines := allotted(c.count, c.fell, c.lines)
		var holds []string
		for _, l := range lines {
			holds = append(holds, cmp.Or(string(l.Hold), "-"))
		}
		if got := strings.Join(holds, " "); got != c.holds || claims != c.claims {
			t.Errorf("%s: got %s and %+v, want %s and %+v", c.name, got, claims, c.holds, c.claims)
		}
	}
}

func TestNoMoreCopiesAreAllottedThanThereAre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		kinds := []Line{held(1), held(3), ready(1), ready(2), ordered(1), ordered(2), delivered(1), collectedAt(time.Hour), collectedAt(-time.Hour)}
		count := copies(rapid.IntRange(1, 8).Draw(t, "copies"))
		claims, lines := allotted(count, rapid.Bool().Draw(t, "fell"), rapid.SliceOfN(rapid.SampledFrom(kinds), 0, 8).Draw(t, "lines"))
		given := 0
		for _, l := range lines {
			if l.Hold == HoldCounted {
				given += l.Quantity
			}
		}
		if given > max(0, count.Copies-claims.Collected) || given > claims.Held {
			t.Errorf("%d of %d copies are given out, with the claims %+v", given, count.Copies, claims)
		}
	})
}
