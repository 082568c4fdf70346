package health

import (
	"log/slog"
	"testing"

	"shelftalker/tests/rig"
)

func TestADiskThatIsNearlyFullIsReported(t *testing.T) {
	dir := t.TempDir()
	m, err := New(rig.SQLite(t).Open(t), slog.New(slog.DiscardHandler), dir)
	rig.Check(t, err)
	free, err := m.free(dir)
	rig.Check(t, err)
	rig.Equal(t, "the disk has room", free > 0, true)
	for free, want := range map[uint64]Report{lowDisk: {}, 7 << 20: {LowDisk: dir, FreeBytes: 7 << 20}} {
		m.free = func(string) (uint64, error) { return free, nil }
		rig.Equal(t, "the report", m.Report(), want)
	}
}
