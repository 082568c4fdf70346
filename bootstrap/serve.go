package bootstrap

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"shelftalker/app/httpconn"
	"shelftalker/app/https"
	"shelftalker/app/schedule"
)

// shutdownGrace is how long requests get to finish at a shutdown, in addition to max_wait.
const shutdownGrace = 6 * time.Second

// Serve answers requests and does the background work until ctx ends, then lets the open requests finish.
func (a *App) Serve(ctx context.Context, listener net.Listener) error {
	return a.serve(ctx, func(server *http.Server) error { return httpconn.Serve(server, a.allowance.Listener(listener)) })
}

// ServeHTTPS is Serve for AUTO_HTTPS. On plain it answers the certificate authority, and redirects everybody else.
func (a *App) ServeHTTPS(ctx context.Context, secure, plain net.Listener) error {
	certificates := https.New(a.options.Env, a.options.Log)
	redirect := a.newServer(certificates.Redirect())
	defer redirect.Close()
	return a.serve(ctx, func(server *http.Server) error {
		server.TLSConfig = certificates.TLSConfig()
		failed := make(chan error, 2)
		go func() { failed <- redirect.Serve(a.allowance.Listener(plain)) }()
		go func() { failed <- server.ServeTLS(a.allowance.Listener(secure), "", "") }()
		return <-failed
	}, schedule.Job{Name: "get a certificate", Every: https.CheckEvery, Do: func(ctx context.Context) error {
		err := certificates.Check(ctx)
		if ctx.Err() == nil {
			a.health.SetCertificate(err)
		}
		return err
	}})
}

func (a *App) serve(ctx context.Context, listen func(*http.Server) error, moreJobs ...schedule.Job) error {
	if err := a.Stock.InterruptPreparing(ctx); err != nil {
		a.options.Log.Warn("an import of stock that was cut off may show as running for some minutes", "error", err)
	}

	// Background work outlives ctx: a request that is finishing may be waiting for a fetch.
	working, stopWork := context.WithCancel(context.WithoutCancel(ctx))
	var workers sync.WaitGroup
	defer workers.Wait()
	defer stopWork()
	workers.Go(func() { a.Cache.Run(working) })
	workers.Go(func() { a.Cache.Maintain(working) })
	workers.Go(func() { a.options.Ticker.Run(working, a.options.Log, append(a.jobs(), moreJobs...)...) })

	server := a.newServer(a.Router)
	server.RegisterOnShutdown(a.current.Load().live.Stop)
	failed := make(chan error, 1)
	go func() { failed <- listen(server) }()
	select {
	case err := <-failed:
		return errors.Join(err, server.Close())
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(working, shutdownGrace+a.Cache.Settings().MaxWait.Std())
	defer cancel()
	if server.Shutdown(grace) != nil {
		a.options.Log.Warn("some requests did not finish in time, and were cut off")
	}
	return server.Close()
}

func (a *App) newServer(handler http.Handler) *http.Server {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       15 * time.Second, // staff's uploads get longer
		WriteTimeout:      45 * time.Second, // above the highest max_wait
		IdleTimeout:       90 * time.Second,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(https.WithoutHandshakeErrors(a.options.Log.Handler()), slog.LevelWarn),
		HTTP2:             &http.HTTP2Config{MaxConcurrentStreams: 100, MaxReadFrameSize: 16 << 10},
	}
	a.allowance.Attach(server)
	return server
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
