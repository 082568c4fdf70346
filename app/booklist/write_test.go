package booklist

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestWrite(t *testing.T) {
	var out strings.Builder
	must(t, Write(&out, []Entry{
		{ISBN: pride, Title: "Pride, and Prejudice", Note: "=1+1"},
		{ISBN: emma, Title: "@Emma", Note: "Good;+2\n- short"},
	}))
	want := "\ufeffISBN,Title,Note\r\n" +
		"978-0141439518,\"Pride, and Prejudice\",'=1+1\r\n" +
		"978-0141439587,'@Emma,\"Good;'+2\r\n'- short\"\r\n"
	if out.String() != want {
		t.Errorf("got  %q\nwant %q", out.String(), want)
	}
}

func TestAnExportReadsBackTheSame(t *testing.T) {
	pieces := rapid.SampledFrom(strs("=", "+", "-", "@", "'", `"`, ",", ";", "|", "\t", "\n", " ", "é", "本", "ISBN", "Note", corum))
	text := rapid.Map(rapid.SliceOfN(pieces, 0, 12), func(p []string) string { return strings.TrimSpace(strings.Join(p, "")) })
	rapid.Check(t, func(rt *rapid.T) {
		entries := []Entry{
			{ISBN: pride, Title: text.Draw(rt, "title"), Note: text.Draw(rt, "note")},
			{ISBN: "9780200000000", Note: text.Draw(rt, "note")}, // would pass for a rounded number
		}
		var out strings.Builder
		must(t, Write(&out, entries))
		if list := read(t, out.String()); !slices.Equal(list.Entries, entries) || len(list.Skipped) > 0 {
			rt.Fatalf("%q reads back as %+v", out.String(), list)
		}
	})
}
