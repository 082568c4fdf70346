package images

import (
	"context"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

const (
	// sharedMemoryBytes is the memory that all pictures being decoded share. One that needs more is decoded alone.
	sharedMemoryBytes = 160 << 20
	// maxPictureBytes is the most memory for one picture. With maxGarbageBytes, it adds up to the package's limit of 512 MB.
	maxPictureBytes = 480 << 20
	// maxGarbageBytes is how much garbage finished pictures may leave before a collection is forced.
	maxGarbageBytes = 32 << 20
	// maxFiles is how many files are held in memory, while they wait or are decoded.
	maxFiles = 4
)

// These are global because they limit the memory of the whole process.
var (
	fileSlots    = semaphore.NewWeighted(maxFiles)
	decodeMemory = semaphore.NewWeighted(sharedMemoryBytes)
	garbageBytes atomic.Int64 // allocated since the last forced collection
)

// withMemory runs work, which allocates up to cost bytes, once there is room for it.
func withMemory(ctx context.Context, cost int64, work func()) error {
	share := min(cost, sharedMemoryBytes)
	if err := decodeMemory.Acquire(ctx, share); err != nil {
		return err
	}
	defer decodeMemory.Release(share)
	work()
	// Left to itself, the collector would wait until the heap had doubled, by which time the next picture is in memory too.
	if garbageBytes.Add(cost) > maxGarbageBytes {
		garbageBytes.Store(0)
		debug.FreeOSMemory()
	}
	return nil
}
