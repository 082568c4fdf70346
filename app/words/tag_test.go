package words_test

import (
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/words"
	"shelftalker/tests/rig"
)

func TestTagKey(t *testing.T) {
	for tag, want := range map[string]string{
		"C++": "c++", "C#": "c#", "C♯": "c#", "Ｃ＋＋": "c++", "C": "c", "LGBTQ+ history": "lgbtq-history+", "Under £10": "under-10£",
		"Sci-Fi": "sci-fi", "sci fi!": "sci-fi", "#BookTok": "booktok", "Food + drink": "food-drink", "Poésie": "poesie", "++": "",
	} {
		rig.Equal(t, tag, words.TagKey(tag), want)
	}
}

// A tag's page redirects to its key, so a key that changed again would redirect for ever.
func TestTagKeyIsIdempotent(t *testing.T) {
	tags := rapid.StringOf(rapid.RuneFrom([]rune("aÉß日 1-+#*%£€.!)♯＋")))
	for seed := range 2000 {
		key := words.TagKey(tags.Example(seed))
		rig.Equal(t, "the key of "+key, words.TagKey(key), key)
	}
}
