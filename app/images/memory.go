package images

import (
	"context"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

const (
	// sharedBytes is what the pictures being decoded may cost together. One that costs more is decoded alone.
	sharedBytes = 160 << 20
	// maxCost is the most that one picture may cost. With maxGarbage, it makes the package's bound.
	maxCost = 480 << 20
	// maxGarbage is how much finished pictures may leave uncollected.
	maxGarbage = 32 << 20
	// maxFiles is how many files are held in memory, while they wait or are decoded.
	maxFiles = 4
)

// These are global because what they ration is the memory of the process.
var (
	fileSlots = semaphore.NewWeighted(maxFiles)
	decoding  = semaphore.NewWeighted(sharedBytes)
	garbage   atomic.Int64 // bytes
)

// withMemory runs work, which allocates up to cost bytes, once there is room for it.
func withMemory(ctx context.Context, cost int64, work func()) error {
	share := min(cost, sharedBytes)
	if err := decoding.Acquire(ctx, share); err != nil {
		return err
	}
	defer decoding.Release(share)
	work()
	// The collector would not run until the heap had doubled, with the next picture in it.
	if garbage.Add(cost) > maxGarbage {
		garbage.Store(0)
		debug.FreeOSMemory()
	}
	return nil
}
