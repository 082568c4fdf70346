// Package health watches for what only whoever runs the server can mend: a damaged database, a full disk, a certificate that is
// not renewed, and a proxy that is not trusted. /healthz and the Today page show its Report. Start at New.
package health

import (
	"context"
	"errors"
	"log/slog"
	"net/netip"
	"sync"
	"time"

	"gorm.io/gorm"

	"shelftalker/database"
	"shelftalker/internal/disk"
)

const (
	// lowDisk is the free space, in bytes, under which a backup or a till's file may not fit.
	lowDisk = 500 << 20
	// verifyEvery is how often the whole database is read, to find damage that no query has met yet.
	verifyEvery = 24 * time.Hour
)

// Report is what is wrong. Its zero value is nothing.
type Report struct {
	Damage      string // the database's own words
	LowDisk     string // the folder whose disk is nearly full
	FreeBytes   uint64 // on that disk
	Certificate error
	Proxy       netip.Addr // passes visitors on, and is not in TRUSTED_PROXIES
}

// Monitor is safe for concurrent use. A nil one reports nothing.
type Monitor struct {
	db       *gorm.DB
	log      *slog.Logger
	folders  []string
	free     func(dir string) (uint64, error)
	verified time.Time // used only by Verify

	mu     sync.Mutex
	report Report
}

// New returns a Monitor that hears of db's errors, and watches the disks of some folders.
func New(db *gorm.DB, log *slog.Logger, folders ...string) (*Monitor, error) {
	m := &Monitor{db: db, log: log, folders: folders, free: disk.Free}
	const name = "health"
	watch := func(db *gorm.DB) {
		if database.IsDamage(db.Error) {
			m.setDamage(db.Error)
		}
	}
	hooks := db.Callback()
	return m, errors.Join(
		hooks.Query().Register(name, watch), hooks.Row().Register(name, watch), hooks.Raw().Register(name, watch),
		hooks.Create().Register(name, watch), hooks.Update().Register(name, watch), hooks.Delete().Register(name, watch),
	)
}

// Report returns what is wrong now.
func (m *Monitor) Report() Report {
	if m == nil {
		return Report{}
	}
	m.mu.Lock()
	report := m.report
	m.mu.Unlock()
	for _, folder := range m.folders {
		if free, err := m.free(folder); err == nil && free < lowDisk { // a folder that is not there yet has no disk
			report.LowDisk, report.FreeBytes = folder, free
		}
	}
	return report
}

// Verify is a server's job. It checks the whole database once a day, and on every call while that is thought to be damaged.
func (m *Monitor) Verify(ctx context.Context) error {
	if m.Report().Damage == "" && time.Since(m.verified) < verifyEvery {
		return nil
	}
	err := database.Verify(ctx, m.db)
	if err == nil || database.IsDamage(err) {
		m.verified = time.Now()
		m.setDamage(err)
	}
	return err
}

func (m *Monitor) setDamage(err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if err == nil {
		m.report.Damage = ""
		return
	}
	if m.report.Damage == "" {
		m.log.Error("the database is damaged; restore the last backup with \"shelftalker restore --replace FILE\"", "error", err)
	}
	m.report.Damage = err.Error()
}

// SetCertificate records the result of the last check of the certificate.
func (m *Monitor) SetCertificate(trouble error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.report.Certificate = trouble
}

// SawProxy records a proxy that is not trusted, and logs the first.
func (m *Monitor) SawProxy(address netip.Addr) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.report.Proxy.IsValid() {
		m.log.Warn("requests come through a proxy that is not trusted, so all visitors share one rate limit; if it is yours, add it in .env and restart",
			"setting", "TRUSTED_PROXIES="+address.String())
	}
	m.report.Proxy = address
}
