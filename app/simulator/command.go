package simulator

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"shelftalker/config"
)

// Options are the flags of `cache simulate`.
type Options struct {
	Trace   string        // a file's path; "" generates a trace from Seed
	Batch   int           // the most books in one call
	JSON    bool          // print only the present settings' result, as JSON
	Seed    uint64        // seeds the generated trace and the probability policy
	Latency time.Duration // how long the supplier takes to answer
}

const (
	maxBatch   = 1000
	maxLatency = time.Hour
)

// Command replays a trace under the settings, and prints how they compare with the other policies.
func Command(out io.Writer, settings config.Cache, options Options) error {
	switch {
	case options.Batch < 1 || options.Batch > maxBatch:
		return fmt.Errorf("--batch is %d, and must be from 1 to %d", options.Batch, maxBatch)
	case options.Latency < 0 || options.Latency > maxLatency:
		return fmt.Errorf("--latency is %s, and must be from 0 to 1h", options.Latency)
	}
	t, err := options.load()
	if err != nil {
		return err
	}
	present := setup{settings: settings, batch: options.Batch, latency: options.Latency, seed: options.Seed}
	if options.JSON {
		return json.NewEncoder(out).Encode(run(t, present))
	}
	name := cmp.Or(options.Trace, fmt.Sprintf("A made-up shop (seed %d)", options.Seed))
	_, err = io.WriteString(out, formatTable(name, compare(t, present), t.counted()))
	return err
}

func (o Options) load() (*trace, error) {
	if o.Trace == "" {
		return sampleShop().trace(o.Seed), nil
	}
	file, err := os.Open(o.Trace)
	if err != nil {
		return nil, fmt.Errorf("cannot read the trace %s: %w", o.Trace, errors.Unwrap(err))
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder; a trace is a CSV file", o.Trace)
	}
	return readTrace(o.Trace, file)
}
