package search

import (
	"math/rand/v2"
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
