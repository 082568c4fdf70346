package bootstrap

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"shelftalker/app/booksync"
	"shelftalker/app/httpconn"
	"shelftalker/app/schedule"
	"shelftalker/app/stock"
)

// shutdownGrace is how long requests get to finish at a shutdown, in addition to max_wait.
const shutdownGrace = 6 * time.Second

// Serve answers requests and does the background work until ctx ends, then lets the open requests finish.
func (a *App) Serve(ctx context.Context, listener net.Listener) error {
	// Background work outlives ctx: a request that is finishing may be waiting for a fetch.
	working, stopWork := context.WithCancel(context.WithoutCancel(ctx))
	var workers sync.WaitGroup
	defer workers.Wait()
	defer stopWork()
	workers.Go(func() { a.Cache.Run(working) })
	workers.Go(func() { a.Cache.Maintain(working) })
	workers.Go(func() { schedule.Run(working, a.options.Log, a.jobs()...) })

	server := &http.Server{
		Handler:           a.Router,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       15 * time.Second, // staff's uploads get longer
		WriteTimeout:      45 * time.Second, // above the highest max_wait
		IdleTimeout:       90 * time.Second,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(a.options.Log.Handler(), slog.LevelWarn),
	}
	server.RegisterOnShutdown(a.live.Stop)
	failed := make(chan error, 1)
	go func() { failed <- httpconn.Serve(server, listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(working, shutdownGrace+a.Cache.Settings().MaxWait.Std())
	defer cancel()
	if server.Shutdown(grace) != nil {
		a.options.Log.Warn("some requests did not finish in time, and were cut off")
	}
	return server.Close()
}

// Fetching runs the BookCache for a command, until stop is called.
func (a *App) Fetching(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { a.Cache.Run(ctx) })
	return func() {
		cancel()
		running.Wait()
	}
}

// jobs lists the background jobs. The BookCache has its own, in Cache.Maintain.
func (a *App) jobs() []schedule.Job {
	jobs := []schedule.Job{
		{Name: "poll for changes", Every: 200 * time.Millisecond, Do: a.Store.PollChanges},
		{Name: "list the posts", Every: 2 * time.Second, Do: a.catalogue.Load},
		{Name: "update the search index", Every: time.Second, Do: a.catalogue.Index.Update},
		{Name: "finish imports of stock", Every: 3 * time.Second, Do: a.Stock.Resume},
		{Name: "prune imports of stock", Every: time.Hour, Do: a.Stock.Prune},
		{Name: "read the source's feed and list", Every: booksync.WorkEvery, Do: a.Sync.Work},
		{Name: "look up viewed books", Every: 250 * time.Millisecond, Do: a.Filler.ViewedBooks},
		{Name: "look up untitled books", Every: 500 * time.Millisecond, Do: a.Filler.UntitledBooks},
		{Name: "fetch covers", Every: time.Second, Do: a.Filler.Covers},
		{Name: "look up details", Every: time.Second, Do: func(ctx context.Context) error {
			_, err := a.Filler.Details(ctx, nil)
			return err
		}},
		{Name: "watch cache.yaml", Every: 500 * time.Millisecond, Do: func(context.Context) error {
			a.watcher.Poll()
			return nil
		}},
		{Name: "remove unused pictures and books", Every: time.Hour, Do: a.Store.RemoveUnused},
		{Name: "prune", Every: time.Minute, Do: func(ctx context.Context) error {
			return a.Store.Prune(ctx, a.options.Site.Reservations.EraseAfter.Std())
		}},
	}
	if path := a.options.Env.StockFile; path != "" {
		jobs = append(jobs, schedule.Job{Name: "watch STOCK_FILE", Every: time.Second, Do: (&stock.Watcher{Importer: a.Stock, Path: path}).Poll})
	}
	if a.mailer != nil {
		jobs = append(jobs, schedule.Job{Name: "send mail", Every: time.Second, Do: a.mailer.Send})
	}
	return jobs
}
