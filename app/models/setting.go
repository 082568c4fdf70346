package models

import (
	"context"
	"maps"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// setting is a value saved in the admin. Package settings gives it its meaning, and encrypts it if it is secret.
type setting struct {
	Name  string `gorm:"primaryKey"`
	Value string
}

// Settings returns the values saved in the admin, by name.
func (s *Store) Settings(ctx context.Context) (map[string]string, error) {
	return readSettings(s.read(ctx))
}

// PeekSettings is Store.Settings for a database that may not have been migrated yet.
func PeekSettings(ctx context.Context, conn *gorm.DB) (map[string]string, error) {
	conn = conn.WithContext(ctx)
	if !conn.Migrator().HasTable(&setting{}) {
		return map[string]string{}, ctx.Err()
	}
	return readSettings(conn)
}

func readSettings(conn *gorm.DB) (map[string]string, error) {
	var rows []setting
	err := conn.Find(&rows).Error
	saved := make(map[string]string, len(rows))
	for _, row := range rows {
		saved[row.Name] = row.Value
	}
	return saved, err
}

// UpdateSettings lets change edit the saved values, and stores them unless it fails.
func (s *Store) UpdateSettings(ctx context.Context, change func(saved map[string]string) error) error {
	return s.write(ctx, func(t *tx) error { return t.updateSettings(change) })
}

// UpdateSettingsIn is UpdateSettings inside a transaction. It is for this module's own use.
func UpdateSettingsIn(write *db.Tx, change func(saved map[string]string) error) error {
	return (&tx{write}).updateSettings(change)
}

func (t *tx) updateSettings(change func(saved map[string]string) error) error {
	before, err := readSettings(t.DB)
	if err != nil {
		return err
	}
	after := maps.Clone(before)
	if err := change(after); err != nil || maps.Equal(before, after) {
		return err
	}
	t.Announce(db.TopicSettings)
	for name := range before {
		if _, kept := after[name]; !kept && err == nil {
			err = t.Delete(&setting{Name: name}).Error
		}
	}
	for name, value := range after {
		if old, had := before[name]; (!had || old != value) && err == nil {
			err = t.Upsert(&setting{name, value})
		}
	}
	return err
}
