-- +goose Up
CREATE TABLE IF NOT EXISTS observations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    isbn TEXT NOT NULL,
    at DATETIME NOT NULL,
    gap INTEGER NOT NULL,
    changed BOOLEAN NOT NULL,
    offer TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS observations_isbn_id ON observations (isbn, id);

CREATE TABLE IF NOT EXISTS book_stats (
    isbn TEXT NOT NULL,
    refreshed_at DATETIME,
    habit TEXT NOT NULL,
    views TEXT NOT NULL,
    updated_at DATETIME NOT NULL,
    PRIMARY KEY (isbn)
);
CREATE INDEX IF NOT EXISTS book_stats_updated_at ON book_stats (updated_at);

CREATE TABLE IF NOT EXISTS supplier_days (
    day TEXT NOT NULL,
    calls INTEGER NOT NULL,
    failures INTEGER NOT NULL,
    PRIMARY KEY (day)
);
