package tabular

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestStreamingGivesTheSameRowsWhereverThePiecesEnd(t *testing.T) {
	parts := rapid.SampledFrom([]string{"a", "é", "📚", ",", `"`, `""`, "\n", "\r\n", "\r", "\r\r\n", " "})
	rapid.Check(t, func(rt *rapid.T) {
		tail := strings.Join(rapid.SliceOfN(parts, 1, 12).Draw(rt, "tail"), "")
		lead := strings.Repeat("x", pieceBytes-rapid.IntRange(1, 12).Draw(rt, "gap")) + "\n"
		var want, got [][]string
		for cells := range Rows(lineEnds.Replace(lead+tail), ',') {
			want = append(want, slices.Clone(cells))
		}
		for row, err := range Stream(Encoding{}.Text(strings.NewReader(lead+tail)), ',') {
			got = append(got, slices.Clone(row.Cells))
			if err != nil {
				rt.Fatal(err)
			}
		}
		if !reflect.DeepEqual(got, want) {
			rt.Fatalf("got %q, want %q", got[1:], want[1:])
		}
	})
}

func FuzzRows(f *testing.F) {
	f.Add("a,\"b\"\"c\"\n\"d\ne\", f", "x")
	f.Fuzz(func(t *testing.T, first, second string) {
		quote := func(cell string) string { return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"` }
		for cells := range Rows(quote(first)+";"+quote(second), ';') {
			if !slices.Equal(cells, []string{first, second}) {
				t.Errorf("got %q", cells)
			}
		}
	})
}
