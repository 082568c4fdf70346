package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/tests/rig"
)

func TestEverySlipIsOneAwayAndTwoMoreLettersAreNot(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		word := rapid.StringMatching(`[abcжé]{2,8}`).Draw(rt, "word")
		slipped := rig.Slip(rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 0)), word)
		if !oneSlipApart(word, slipped) || !oneSlipApart(slipped, word) || oneSlipApart(word, word) || oneSlipApart(word, "x"+word+"y") {
			rt.Fatalf("%q and %q", word, slipped)
		}
	})
}

func TestTheVocabularyYieldsExactlyTheWordsThatAreNear(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		word := rapid.StringMatching(rapid.SampledFrom([]string{`[abcq1]{1,5}`, `[абвж]{1,5}`}).Draw(rt, "alphabet"))
		all := distinct(rapid.SliceOfN(word, 30, 60).Draw(rt, "words"))
		typed := word.Draw(rt, "typed")
		known := wordLists{}
		for _, other := range all {
			known.add(other)
		}
		got := distinct(append(known.near(typed, 1), known.near(typed, 2)...))
		want := slices.DeleteFunc(all, func(other string) bool { return other == typed || !withinSlips(other, typed, 2) })
		if !slices.Equal(got, want) {
			rt.Fatalf("got %q, want %q", got, want)
		}
	})
}
