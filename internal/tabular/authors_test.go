package tabular

import (
	"strings"
	"testing"
)

func TestAuthorsAreRealPeople(t *testing.T) {
	for cell, want := range map[string]string{
		"Strunk, William, White, E. B.":    "William Strunk|E. B. White",
		"Preston, Douglas/Child, Lincoln":  "Douglas Preston|Lincoln Child",
		"Goscinny/Uderzo":                  "Goscinny|Uderzo",
		"Goscinny, Uderzo, Sempé":          "Goscinny|Uderzo|Sempé",
		"Mary Shelley, Austen, Jane":       "Mary Shelley|Jane Austen",
		"Vargas Llosa, Jorge Mario":        "Jorge Mario Vargas Llosa",
		"Chinua Achebe, Wole Soyinka":      "Chinua Achebe|Wole Soyinka",
		"Zadie Smith, Dr Seuss Geisel":     "Zadie Smith|Dr Seuss Geisel",
		"Quiller Couch, Sir Arthur":        "Sir Arthur Quiller Couch",
		"Müller, Herta u. a.":              "Herta Müller",
		"Abelson, Harold, et al":           "Harold Abelson",
		"Bessel van der Kolk, M.D.":        "Bessel van der Kolk",
		"Amy Shah, MD, FACP, John Doe, RN": "Amy Shah|John Doe",
		"Laing, R. D.":                     "R. D. Laing",
		"Yong, Ed":                         "Ed Yong",
		"Vonnegut, Jr., Kurt":              "Kurt Vonnegut Jr.",
		"AC/DC":                            "AC/DC",
	} {
		if got := strings.Join(Authors(cell), "|"); got != want {
			t.Errorf("%q: got %q, want %q", cell, got, want)
		}
	}
}
