package covers

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

func TestTheCacheDropsWhatWasUsedLongestAgo(t *testing.T) {
	cache, now := &Cache{Dir: filepath.Join(t.TempDir(), "covers"), MaxBytes: 100_000}, time.Now()
	for n := range 30 {
		now = now.Add(time.Minute)
		if err := cache.Put(strconv.Itoa(n), make([]byte, 6000), now); err != nil {
			t.Fatal(err)
		}
		cache.Get("0", now.Add(time.Second))
	}
	files, _ := os.ReadDir(cache.Dir)
	_, popular := cache.Get("0", now)
	_, old := cache.Get("1", now)
	if jpeg, _ := cache.Get("29", now); !popular || old || len(jpeg) != 6000 || len(files) > 10 {
		t.Errorf("popular: %v, old: %v, the newest has %d bytes, and there are %d files", popular, old, len(jpeg), len(files))
	}
}
