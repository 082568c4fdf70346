package console

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"shelftalker/config"
)

type initialise struct{}

func (initialise) Run(t Terminal) error {
	env, err := t.env()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(env.ConfigDir, 0o755); err != nil {
		return err
	}
	for _, name := range []string{"site.yaml", "supplier.yaml", "checkout.yaml", "cache.yaml"} {
		path := filepath.Join(env.ConfigDir, name)
		if err := config.CheckFileName(path); err != nil {
			return err // the settings are in a misnamed file, which a new default file would override
		}
		if err := t.writeShipped(name, path, 0o644); err != nil {
			return err
		}
	}
	if err := t.writeShipped("env.example", t.envFile(), 0o600); err != nil {
		return err
	}
	t.printLine("\nEdit them if you like, then: shelftalker config check, shelftalker serve")
	t.printLine("\nIf your till or web shop has an API, two settings are worth a look: whole_stock in supplier.yaml puts all its books\n" +
		"on the site, and poll_changes in cache.yaml keeps their prices right for a few calls. With any supplier that takes\n" +
		"batches, so is fill_batches.")
	return nil
}

func (t Terminal) writeShipped(name, path string, mode fs.FileMode) error {
	content, err := config.Shipped.ReadFile(name)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrExist) {
		t.printLine("kept  %s", path)
		return nil
	} else if err != nil {
		return err
	}
	_, err = file.Write(content)
	err = errors.Join(err, file.Close())
	if err == nil {
		t.printLine("wrote %s", path)
	}
	return err
}
