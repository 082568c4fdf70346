package orders

import (
	"flag"
	"testing"
)

// TestMain gives the property tests a fixed seed. RAPID_SEED or -rapid.seed sets another, and -rapid.seed=0 a random one.
func TestMain(m *testing.M) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a valid number
	}
	m.Run()
}
