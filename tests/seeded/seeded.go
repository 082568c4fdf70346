// Package seeded makes property tests repeatable. It is apart from package rig, which some of their packages cannot import.
package seeded

import (
	"flag"
	"testing"
)

// Main is TestMain for a package that uses rapid, whose own default is a random seed. RAPID_SEED or -rapid.seed sets
// another seed, and -rapid.seed=0 a random one.
func Main(m *testing.M) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a valid number
	}
	m.Run()
}
