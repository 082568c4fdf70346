// Package schedule runs background jobs at regular intervals. Start at Run.
package schedule

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

// Job is background work. Do runs once at the start, and again each time Every has passed or Wake fires.
type Job struct {
	Name  string
	Every time.Duration
	Wake  <-chan struct{}
	Do    func(context.Context) error
}

// Ticker starts the ticks for a job that runs at an interval. Tests pass their own, so that they need not wait. nil is the system's.
type Ticker func(every time.Duration) (ticks <-chan time.Time, stop func())

func systemTicker(every time.Duration) (<-chan time.Time, func()) {
	ticker := time.NewTicker(every)
	return ticker.C, ticker.Stop
}

// Run repeats each job in its own goroutine, and returns when ctx has ended and all have stopped.
func Run(ctx context.Context, log *slog.Logger, jobs ...Job) { Ticker(nil).Run(ctx, log, jobs...) }

// Run is the package's Run, by t's ticks.
func (t Ticker) Run(ctx context.Context, log *slog.Logger, jobs ...Job) {
	if t == nil {
		t = systemTicker
	}
	var running sync.WaitGroup
	for _, job := range jobs {
		running.Go(func() { job.repeat(ctx, log, t) })
	}
	running.Wait()
}

// repeat runs the job until ctx ends. It logs only the first failure and the recovery, so that an outage does not
// flood the log.
func (j Job) repeat(ctx context.Context, log *slog.Logger, ticker Ticker) {
	ticks, stop := ticker(j.Every)
	defer stop()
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
		case <-ticks:
		case <-j.Wake:
		case <-ctx.Done():
			return
		}
	}
}

// Signal is a channel for Job.Wake. Several calls of Fire before the job wakes cause only one run.
type Signal chan struct{}

// NewSignal returns a Signal that has not fired.
func NewSignal() Signal { return make(Signal, 1) }

// Fire wakes the job. It never blocks.
func (s Signal) Fire() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// Sleep waits until length has passed, wake fires or ctx ends. It returns false if ctx has ended.
func Sleep(ctx context.Context, length time.Duration, wake <-chan struct{}) bool {
	timer := time.NewTimer(length)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-wake:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
