-- +goose Up
CREATE TABLE IF NOT EXISTS stock_items (
    isbn TEXT NOT NULL,
    stock TEXT NOT NULL,
    quantity INTEGER NOT NULL,
    price_minor INTEGER NOT NULL,
    price_currency TEXT NOT NULL,
    title TEXT NOT NULL,
    authors TEXT NOT NULL,
    publisher TEXT NOT NULL,
    year INTEGER NOT NULL,
    section TEXT NOT NULL,
    added_at DATETIME NOT NULL,
    shelved_at INTEGER NOT NULL,
    PRIMARY KEY (isbn)
);

CREATE TABLE IF NOT EXISTS stock_imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    status TEXT NOT NULL,
    via TEXT NOT NULL,
    file_name TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    started_by TEXT NOT NULL,
    created_at DATETIME NOT NULL,
    updated_at DATETIME NOT NULL,
    parts INTEGER NOT NULL,
    parts_done INTEGER NOT NULL,
    state_before TEXT NOT NULL,
    state_after TEXT NOT NULL,
    report TEXT NOT NULL
);

-- An import's changes, and its list of skipped rows.
CREATE TABLE IF NOT EXISTS stock_import_parts (
    import_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (import_id, kind, number)
);

-- A file that waits for its preview to be confirmed. It may hold costs, so it has a table that backups leave out.
CREATE TABLE IF NOT EXISTS stock_upload_parts (
    import_id INTEGER NOT NULL,
    number INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (import_id, number)
);

CREATE TABLE IF NOT EXISTS stock_layouts (
    header_hash TEXT NOT NULL,
    choice TEXT NOT NULL,
    PRIMARY KEY (header_hash)
);
