package words

import "testing"

func TestSpellingsJoinInitialsHoweverTheyAreWritten(t *testing.T) {
	for name, want := range map[string]string{
		"J.K. Rowling": "jk", "J. K. Rowling": "jk", "J K Rowling": "jk", "JK Rowling": "", "A Moon": "", "il y a": "", "O'Brien": "obrien",
	} {
		if got := Spellings(name); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
