package images

import (
	"flag"
	"log"
	"testing"
)

// TestMain seeds the property tests, since rapid picks a random seed by default. RAPID_SEED or -rapid.seed overrides it.
func TestMain(m *testing.M) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}
