package simulator

import (
	"bytes"
	"compress/gzip"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

const smallTrace = header + "0,post,p1,b1 b2 b1\n120,view,p1,\n300.5,change,b2,\n310,stock,b1,3\n"

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write([]byte(text)) //nolint:errcheck // a buffer takes everything
	w.Close()
	return packed.String()
}

func utf16(order unicode.Endianness, bom unicode.BOMPolicy) string {
	text, _ := unicode.UTF16(order, bom).NewEncoder().String(smallTrace)
	return text
}

func TestATraceReadsTheSameInEveryFileFormat(t *testing.T) {
	want := &trace{
		books: 2, lists: []bookList{{books: []int{0, 1}, visitors: 1}},
		events: []event{{0, 0, 0, publish}, {120 * time.Second, 0, 0, view}, {300500 * time.Millisecond, 1, 0, change}, {310 * time.Second, 0, 3, stock}},
	}
	for how, text := range map[string]string{
		"plainly":          smallTrace,
		"with a BOM":       "\ufeff" + smallTrace,
		"with CRLF":        strings.ReplaceAll(smallTrace, "\n", "\r\n"),
		"with CR":          strings.ReplaceAll(smallTrace, "\n", "\r"),
		"as UTF-16":        utf16(unicode.LittleEndian, unicode.UseBOM),
		"as bare UTF-16":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"gzipped":          gzipped(smallTrace),
		"with tabs":        strings.ReplaceAll(smallTrace, ",", "\t"),
		"in Germany":       "sep=;\n" + strings.NewReplacer(",", ";", ".", ",").Replace(smallTrace),
		"with blank rows":  "\n" + strings.ReplaceAll(smallTrace, "\n", "\n\n,,,\n"),
		"with short rows":  strings.TrimSpace(strings.ReplaceAll(smallTrace, ",\n", "\n")),
		"in another order": "Event, ID ,Second,Books,Note\nPost,p1,0,\"b1  b2\",\"new, \"\"good\"\"\"\nview,p1,120,,\nchange,b2,300.5,,\nStock,b1,310,3.0,\n",
	} {
		if got := mustRead(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("saved %s: got %+v", how, got)
		}
	}
}

func TestMalformedTracesAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "t.csv, line 1: the header second,event,id,books is missing",
		"0,post,p1,b1\n1,view,p1,\n":             "line 1: the header",
		header + "0,post,p1,b1\n":                "no views",
		smallTrace + "\n299,view,p1,\n":          "line 7: second 299 is earlier",
		smallTrace + "soon,view,p1,\n":           `line 6: second "soon" is not a plain number`,
		smallTrace + "NaN,view,p1,\n":            `line 6: second "NaN"`,
		header + "-1,post,p1,b1\n":               `line 2: second "-1"`,
		smallTrace + "400000000,view,p1,\n":      "line 6: a trace covers at most ten years",
		smallTrace + "400,click,p1,\n":           `line 6: event "click" is not post, view, change or stock`,
		smallTrace + "400,view,p2,\n":            `line 6: post "p2" is viewed before`,
		smallTrace + "400,change,,\n":            "line 6: the change has no id",
		smallTrace + "400,change,b1,b2\n":        "line 6: only a post lists books",
		smallTrace + "400,stock,b1,\n":           "line 6: a stock needs a plain whole number",
		smallTrace + "400,stock,b1,1.000\n":      `and not "1.000"`,
		smallTrace + "400,stock,b1,3000000000\n": "up to 1000000000",
		smallTrace + "400,post,p2,\n":            `line 6: post "p2" has 0 books`,
		smallTrace + "400,post,p2,b1,b2\n":       "line 6: there are more cells",
		smallTrace + "400,post,p2,b1;b2\n":       `line 6: "b1;b2" is not one book`,
		smallTrace + "400,post,p2,\"b1\n":        "line 6: a quotation mark",
		"second;event;id;books\n1.200;post;p;b":  `line 2: second "1.200" is ambiguous`,
		smallTrace + strings.Repeat("9", 1<<17):  "line 6: a line holds at most 64 KB",
		gzipped(smallTrace)[:40]:                 "the gzip file is cut short",
		"PK\x03\x04":                             "save the trace as CSV",
	} {
		if _, err := readTrace("t.csv", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheSizeLimitAppliesOnceUnpacked(t *testing.T) {
	scanner, err := newLineScanner(strings.NewReader(gzipped(strings.Repeat("120,view,p1,\n", 100_000))), 1<<20)
	for err == nil && scanner.Scan() {
		err = scanner.Err()
	}
	if err == nil || err.Error() != "a trace holds at most 1 MB, once unpacked" {
		t.Errorf("got %v", err)
	}
}
