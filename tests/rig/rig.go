// Package rig holds what the tests share: real databases, a supplier on loopback, and a clock that they set.
package rig

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"shelftalker/app/book"
)

// ISBN is the nth made-up book.
func ISBN(n int) book.ISBN { return book.CompleteISBN(fmt.Sprintf("9799998%05d", n)) }

// ISBNs is the first count of them, from 1.
func ISBNs(count int) []book.ISBN {
	isbns := make([]book.ISBN, count)
	for i := range isbns {
		isbns[i] = ISBN(i + 1)
	}
	return isbns
}

// Check ends the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal fails the test unless got is want.
func Equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// Timeout is the longest that any wait takes to fail: see Patience.
const Timeout = 3 * time.Minute

// Patience ends a wait that will never be over. It is no claim about speed: on a slow machine, with the race detector, sound
// work can take a minute.
var Patience = sync.OnceValue(func() time.Duration {
	build, _ := debug.ReadBuildInfo()
	if build != nil && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return Timeout
	}
	return 30 * time.Second
})

// Eventually waits for work that another goroutine or process does.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	limit := Patience()
	if _, isBenchmark := t.(*testing.B); isBenchmark {
		limit = Timeout
	}
	giveUp := time.After(limit)
	again := time.Tick(10 * time.Millisecond)
	for !holds() {
		select {
		case <-again:
		case <-giveUp:
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// SetParallel sets the default of -parallel, from TestMain. Go's own is the number of cores, which is too few
// for tests that spend their time waiting for a server's time-outs and jobs.
func SetParallel(tests int) {
	if err := flag.Set("test.parallel", strconv.Itoa(tests)); err != nil {
		panic(err)
	}
}

// Dice returns seeded rolls that are safe for concurrent use.
func Dice(seed uint64) func() float64 {
	var mu sync.Mutex
	source := rand.New(rand.NewPCG(seed, 0))
	return func() float64 {
		mu.Lock()
		defer mu.Unlock()
		return source.Float64()
	}
}
