package payments

import (
	"testing"

	"shelftalker/tests/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }
