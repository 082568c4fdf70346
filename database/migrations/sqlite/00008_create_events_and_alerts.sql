-- +goose Up
-- Migration 7 is in add_columns.go.
CREATE TABLE IF NOT EXISTS reservation_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    reservation_id INTEGER NOT NULL,
    at DATETIME NOT NULL,
    what TEXT NOT NULL,
    who TEXT NOT NULL,
    step TEXT NOT NULL,
    mailed BOOLEAN NOT NULL,
    state_before TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS reservation_events_reservation_id ON reservation_events (reservation_id);
CREATE INDEX IF NOT EXISTS reservation_events_step ON reservation_events (step);

CREATE TABLE IF NOT EXISTS stock_alerts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    token TEXT NOT NULL UNIQUE,
    isbn TEXT NOT NULL,
    email TEXT NOT NULL,
    contact_key TEXT NOT NULL,
    search_key TEXT NOT NULL,
    ends_at DATETIME NOT NULL,
    queued BOOLEAN NOT NULL
);
CREATE INDEX IF NOT EXISTS stock_alerts_isbn ON stock_alerts (isbn);
CREATE INDEX IF NOT EXISTS stock_alerts_contact_key ON stock_alerts (contact_key);
CREATE INDEX IF NOT EXISTS stock_alerts_ends_at ON stock_alerts (ends_at);
