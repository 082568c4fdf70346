-- +goose Up
-- The books that are on the site because the source lists them. Each also has a row in books.
CREATE TABLE IF NOT EXISTS synced_books (
    isbn TEXT NOT NULL,
    section TEXT NOT NULL,
    shelved_at INTEGER NOT NULL,
    PRIMARY KEY (isbn)
);

-- How far the feed and the whole list have been read. A cursor may hold a key, so backups leave this out.
CREATE TABLE IF NOT EXISTS sync_states (
    id INTEGER NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (id)
);

-- The pages of a reading that is under way.
CREATE TABLE IF NOT EXISTS sync_pages (
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    next_hash TEXT NOT NULL,
    isbns TEXT NOT NULL,
    PRIMARY KEY (kind, number)
);

-- Changes that a fetch has found, and that the feed has yet to report.
CREATE TABLE IF NOT EXISTS unreported_changes (
    isbn TEXT NOT NULL,
    found_at DATETIME NOT NULL,
    PRIMARY KEY (isbn)
);
