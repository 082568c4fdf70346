package console

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"math/rand/v2"
	"time"

	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/database"
)

// envFile is the path of .env, which a package keeps outside the working folder.
func (t Terminal) envFile() string {
	path, _ := t.Env("SHELFTALKER_ENV_FILE")
	return cmp.Or(path, ".env")
}

func (t Terminal) loadEnv() (config.Env, error) { return config.LoadEnv(t.envFile(), t.Env) }

// env loads the environment and .env. It also prints the warnings about the settings, so that every command shows them.
func (t Terminal) env() (config.Env, error) {
	env, err := t.loadEnv()
	if err == nil {
		for _, warning := range config.Warnings(env) {
			t.warn("warning: %s", warning)
		}
	}
	return env, err
}

func (t Terminal) settings() (config.Settings, error) {
	env, err := t.env()
	if err != nil {
		return config.Settings{}, err
	}
	return config.LoadFiles(env, t.loadEnv)
}

// peekTime is how long settingsInForce waits for the database.
const peekTime = 3 * time.Second

// settingsInForce is for commands that change nothing. If the database cannot be read, it says so and goes by the files.
func (t Terminal) settingsInForce(ctx context.Context) (*settings.InForce, error) {
	files, err := t.settings()
	if err != nil {
		return nil, err
	}
	if _, err := database.Describe(files.Env.DatabaseURL, files.Env.StorageDir); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, peekTime)
	defer cancel()
	var saved map[string]string
	db, err := database.OpenExisting(ctx, files.Env.DatabaseURL, files.Env.StorageDir)
	if err == nil {
		defer database.Close(db)
		saved, err = models.PeekSettings(ctx, db)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.warn("warning: the database cannot be read, so any settings saved in the admin are left out: %v", err)
	}
	inForce := settings.Resolve(files, saved)
	return inForce, inForce.CheckFiles()
}

func (t Terminal) appOptions(files config.Settings, log slog.Handler) bootstrap.Options {
	return bootstrap.Options{Settings: files, Now: t.Now, Roll: rand.Float64, Log: slog.New(log)}
}

// withApp builds the application, calls use, and closes it. The log is discarded, because commands print their own errors.
func (t Terminal) withApp(ctx context.Context, use func(*bootstrap.App) error) error {
	files, err := t.settings()
	if err != nil {
		return err
	}
	app, err := bootstrap.New(ctx, t.appOptions(files, slog.DiscardHandler))
	if err != nil {
		return err
	}
	defer app.Close()
	for _, problem := range app.Settings.InForce().Problems() {
		t.warn("warning: %s", problem)
	}
	defer app.Fetching(ctx)()
	return use(app)
}
