package contact

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/tests/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

func TestParse(t *testing.T) {
	for typed, want := range map[string]string{
		"\u202aann@home.example\u202c":             "ann@home.example|",
		"ann\u200b@home.example\u200e":             "ann@home.example|",
		"Ann Smith <ann@home.example>":             "ann@home.example|",
		"mailto:ann@home.example.":                 "ann@home.example|",
		"ａｎｎ＠ｈｏｍｅ．ｅｘａｍｐｌｅ":                         "ann@home.example|",
		"ann@bücher.example":                       "ann@bücher.example|",
		"\u202a+44 20 7946\u20110000\u202c":        "|+44 20 7946‐0000",
		"+ 44 20 7946 0000":                        "|+44 20 7946 0000",
		"０２０ ７９４６ ００００":                            "|020 7946 0000",
		"٠٢٠٧٩٤٦٠٠٠٠":                              "|02079460000",
		"(212) 555-0147 x12":                       "|(212) 555-0147 x12",
		"01 23 45 67 89 poste 4":                   "|01 23 45 67 89 poste 4",
		"020 7946 0000 (evenings)":                 "|020 7946 0000 (evenings)",
		"Tel.: 030 901820 ab 18 Uhr":               "|Tel.: 030 901820 ab 18 Uhr",
		"ann@home":                                 "|",
		"ann@home.example, bo@home.example":        "|",
		"12345":                                    "|",
		"020 7946 0000 or 07700 900123":            "|",
		"020 7946 0000 " + strings.Repeat("a", 90): "|",
	} {
		if email, phone := Parse(typed); email+"|"+phone != want {
			t.Errorf("%q: got %q and %q, want %q", typed, email, phone, want)
		}
	}
}

func TestASCII(t *testing.T) {
	for address, want := range map[string]string{
		"Ann@Bücher.example":     "Ann@xn--bcher-kva.example",
		"Ann@Home.example":       "Ann@Home.example",
		"\u200eann@home.example": "ann@home.example",
	} {
		if got := ASCII(address); got != want {
			t.Errorf("%q: got %q, want %q", address, got, want)
		}
	}
}

func TestSamePhone(t *testing.T) {
	for _, c := range []struct {
		a, b, country string
		same          bool
	}{
		{"(212) 555-0147", "(312) 555-0147", "US", false},
		{"(212) 555-0147", "(312) 555-0147", "", false},
		{"(212) 555-0147 x12", "1 212 555 0147", "US", true},
		{"+44 (0)20 7946-0000", "020 7946 0000 (9 to 5)", "", true},
		{"0044 20 7946 0000", "+44 20 7946 0000", "", true},
		{"+33 6 12 34 56 78", "06 12345678", "NL", false},
		{"+31 6 12345678", "06 12345678", "NL", true},
		{"+45 32 12 34 56", "32123456", "DK", true},
	} {
		if got := SamePhone(c.a, c.b, c.country); got != c.same {
			t.Errorf("%q and %q in %q: got %v", c.a, c.b, c.country, got)
		}
	}
}

func TestANumberIsTheSameHoweverItIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		area, rest := rapid.IntRange(201, 989).Draw(t, "area"), rapid.IntRange(2000000, 9999999).Draw(t, "rest")
		format := rapid.SampledFrom([]string{"(%d) %d", "+ 1 %d-%d ext. 7", "\u202a+1.%d.%d\u202c", "cell %d %d (after 6)", "tel:+1%d%d"}).Draw(t, "format")
		_, phone := Parse(fmt.Sprintf(format, area, rest))
		if got, want := Canonical(phone, "US"), fmt.Sprint("+1", area*10_000_000+rest); got != want {
			t.Fatalf("%q: got %q, want %q", phone, got, want)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("Ann <ann@bücher.example>")
	f.Add("+ 44 (0)20 7946-0000 (9 to 5)")
	f.Fuzz(func(t *testing.T, typed string) {
		email, phone := Parse(typed)
		if strings.ContainsAny(ASCII(email)+phone, "\r\n") || email != "" && phone != "" {
			t.Errorf("got %q and %q", email, phone)
		}
		if phone != "" && !SamePhone(phone, Canonical(phone, ""), "") && CountryOf(phone) == "" {
			t.Errorf("%q is not its own key, %q", phone, Canonical(phone, ""))
		}
	})
}
