-- +goose Up
CREATE TABLE IF NOT EXISTS reservations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    token TEXT NOT NULL UNIQUE,
    isbn TEXT NOT NULL,
    title TEXT NOT NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    name TEXT NOT NULL,
    email TEXT NOT NULL,
    phone TEXT NOT NULL,
    seen_price TEXT NOT NULL,
    checked_price TEXT NOT NULL,
    created_at DATETIME NOT NULL,
    closed_at DATETIME,
    erased BOOLEAN NOT NULL
);
CREATE INDEX IF NOT EXISTS reservations_status_id ON reservations (status, id);
CREATE INDEX IF NOT EXISTS reservations_erased_closed_at ON reservations (erased, closed_at);

CREATE TABLE IF NOT EXISTS mails (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    reservation_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    due_at DATETIME NOT NULL,
    last_error TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS mails_due_at ON mails (due_at);
