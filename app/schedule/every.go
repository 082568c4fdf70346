// Package schedule repeats background jobs.
package schedule

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

// Job is work that is done at once, and again each time Every has passed or Wake fires.
type Job struct {
	Name  string
	Every time.Duration
	Wake  <-chan struct{}
	Do    func(context.Context) error
}

// Run repeats the jobs, side by side, until ctx ends.
func Run(ctx context.Context, log *slog.Logger, jobs ...Job) {
	var running sync.WaitGroup
	for _, job := range jobs {
		running.Go(func() { job.repeat(ctx, log) })
	}
	running.Wait()
}

// repeat logs when failures begin and end, so that an outage is two lines and not thousands.
func (j Job) repeat(ctx context.Context, log *slog.Logger) {
	ticker := time.NewTicker(j.Every)
	defer ticker.Stop()
	for failing := false; ; {
		err := j.Do(ctx)
		switch {
		case ctx.Err() != nil:
			return
		case err != nil && !failing:
			log.Error("a background job is failing", "job", j.Name, "error", err)
		case err == nil && failing:
			log.Info("a background job works again", "job", j.Name)
		}
		failing = err != nil
		select {
		case <-ticker.C:
		case <-j.Wake:
		case <-ctx.Done():
			return
		}
	}
}

// Signal wakes a Job. Signals that come faster than the job runs collapse into one.
type Signal chan struct{}

// NewSignal returns a Signal that has not fired.
func NewSignal() Signal { return make(Signal, 1) }

// Fire never blocks.
func (s Signal) Fire() {
	select {
	case s <- struct{}{}:
	default:
	}
}
