package console

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"path/filepath"
	"runtime/debug"

	"shelftalker/app/models"
	"shelftalker/bootstrap"
	"shelftalker/config"
)

type serve struct{}

func (serve) Run(ctx context.Context, t Terminal) error {
	settings, err := t.settings()
	if err != nil {
		return err
	}
	return t.serve(ctx, settings, startUp{announce: func(app *bootstrap.App, log *slog.Logger, url string) error {
		if app.Sources.Offers == nil && len(app.Settings.InForce().Faults) == 0 && !app.Store.StockState().InUse {
			log.Warn("no supplier is set, so books have no price or stock: upload the till's file or choose a source in the admin, or set offers in " +
				filepath.Join(settings.Env.ConfigDir, "supplier.yaml"))
		}
		if err := t.printSetupAddress(ctx, app, url); !errors.Is(err, models.ErrSetUp) {
			return err
		}
		return nil
	}})
}

// startUp is what a command adds to the start of a server.
type startUp struct {
	sampleStock []byte
	prepare     func(app *bootstrap.App) error                               // before it listens; may be nil
	announce    func(app *bootstrap.App, log *slog.Logger, url string) error // once it does
}

// serve runs the server until ctx ends. It listens only after migrating and preparing, so that a proxy never sends
// visitors to a server that is still starting.
func (t Terminal) serve(ctx context.Context, settings config.Settings, start startUp) error {
	tuneGC(t.Env)
	addr, listener, err := checkListenAddr(settings.Env.Addr)
	if err != nil {
		return err
	}
	if listener != nil {
		defer listener.Close()
	}
	settings.Env.Addr = addr
	var plain net.Listener
	if https := settings.Env.HTTPS; https.Auto {
		plain, err = net.Listen("tcp", https.HTTPAddr)
		if err != nil {
			return fmt.Errorf("%w; AUTO_HTTPS needs that port, or another in AUTO_HTTPS_HTTP_ADDR", err)
		}
		defer plain.Close()
	}
	o := t.appOptions(settings, slog.NewTextHandler(t.Err, nil))
	o.SampleStock = start.sampleStock
	app, err := bootstrap.New(ctx, o)
	if err != nil {
		return err
	}
	defer app.Close()
	if start.prepare != nil {
		if err := start.prepare(app); err != nil {
			return err
		}
	}
	if listener == nil {
		listener, err = listen(addr)
		if err != nil {
			return err
		}
		defer listener.Close()
	}
	if err := start.announce(app, o.Log, settings.Env.PublicURL()); err != nil {
		return err
	}
	o.Log.Info("serving", "url", settings.Env.PublicURL(), "address", addr)
	defer o.Log.Info("stopped")
	if plain != nil {
		return app.ServeHTTPS(ctx, listener, plain)
	}
	return app.Serve(ctx, listener)
}

func listen(addr string) (net.Listener, error) {
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("%w; set APP_ADDR to another address", err)
	}
	return listener, nil
}

// checkListenAddr fails early if addr is in use. It replaces port 0 with a free port, because links need the real one, and
// then also returns the listener, since the system might give that port away once it is closed.
func checkListenAddr(addr string) (string, net.Listener, error) {
	probe, err := listen(addr)
	if err != nil {
		return "", nil, err
	}
	host, asked, _ := net.SplitHostPort(addr)
	_, port, _ := net.SplitHostPort(probe.Addr().String())
	addr = net.JoinHostPort(host, port)
	if asked == "0" {
		return addr, probe, nil
	}
	return addr, nil, probe.Close()
}

// tuneGC makes garbage collection less frequent, which is faster, and sets a soft memory limit of 80 MB. It does nothing if
// GOGC or GOMEMLIMIT is set.
func tuneGC(env func(string) (string, bool)) {
	_, hasGOGC := env("GOGC")
	if _, hasLimit := env("GOMEMLIMIT"); !hasGOGC && !hasLimit {
		debug.SetGCPercent(400)
		debug.SetMemoryLimit(80 << 20)
	}
}
