package console

import (
	"time"

	"shelftalker/app/simulator"
	"shelftalker/config"
)

type cacheSimulate struct {
	Trace   string        `placeholder:"FILE" help:"A CSV of posts, views and changes, plain or gzipped. By default, typical traffic is generated."`
	Batch   int           `default:"1" help:"The most books in one call to the supplier."`
	JSON    bool          `help:"Print the result of the current settings as JSON."`
	Seed    uint64        `default:"1" help:"The random seed, for the policy's choices and the generated traffic."`
	Latency time.Duration `default:"300ms" help:"How long the supplier takes to answer a call."`
}

func (c cacheSimulate) Run(t Terminal) error {
	env, err := t.env()
	if err != nil {
		return err
	}
	settings, err := config.LoadCache(env.ConfigDir)
	if err != nil {
		return err
	}
	return simulator.Command(t.Out, settings, simulator.Options{Trace: c.Trace, Batch: c.Batch, JSON: c.JSON, Seed: c.Seed, Latency: c.Latency})
}
