-- +goose Up
-- Migrations 15 and 17 are in move_orders.go.
CREATE TABLE IF NOT EXISTS orders (
    id INTEGER PRIMARY KEY,
    token TEXT NOT NULL,
    name TEXT NOT NULL,
    email TEXT NOT NULL,
    phone TEXT NOT NULL,
    network TEXT NOT NULL,
    contact_key TEXT NOT NULL,
    search_key TEXT NOT NULL,
    created_at DATETIME NOT NULL,
    erased BOOLEAN NOT NULL
);
CREATE INDEX IF NOT EXISTS orders_network ON orders (network);
CREATE INDEX IF NOT EXISTS orders_contact_key ON orders (contact_key);
CREATE INDEX IF NOT EXISTS orders_search_key ON orders (search_key);

CREATE TABLE IF NOT EXISTS reservations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    order_id INTEGER NOT NULL,
    token TEXT NOT NULL UNIQUE,
    isbn TEXT NOT NULL,
    title TEXT NOT NULL,
    title_vetted BOOLEAN NOT NULL,
    description TEXT NOT NULL,
    quantity INTEGER NOT NULL,
    seen_price TEXT NOT NULL,
    checked_price TEXT NOT NULL,
    note TEXT NOT NULL,
    search_key TEXT NOT NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    hold TEXT NOT NULL,
    ends_at DATETIME,
    remind_at DATETIME,
    closed_at DATETIME,
    lapsed BOOLEAN NOT NULL,
    erased BOOLEAN NOT NULL,
    told TEXT NOT NULL,
    must_tell BOOLEAN NOT NULL,
    ready_mailed BOOLEAN NOT NULL
);
CREATE INDEX IF NOT EXISTS lines_order_id ON reservations (order_id);
CREATE INDEX IF NOT EXISTS lines_isbn_status ON reservations (isbn, status);
CREATE INDEX IF NOT EXISTS lines_status_id ON reservations (status, id);
CREATE INDEX IF NOT EXISTS lines_status_order_id ON reservations (status, order_id);
CREATE INDEX IF NOT EXISTS lines_status_closed_at ON reservations (status, closed_at);
CREATE INDEX IF NOT EXISTS lines_ends_at ON reservations (ends_at, status);
CREATE INDEX IF NOT EXISTS lines_remind_at ON reservations (remind_at);
CREATE INDEX IF NOT EXISTS lines_hold ON reservations (hold);
CREATE INDEX IF NOT EXISTS lines_must_tell ON reservations (must_tell);
-- If erased led this index, SQLite would choose it for any query that has "erased = FALSE", and read nearly every row.
CREATE INDEX IF NOT EXISTS lines_erased_closed_at ON reservations (closed_at) WHERE erased = FALSE;
CREATE INDEX IF NOT EXISTS lines_search_key ON reservations (search_key, order_id, closed_at);

CREATE TABLE IF NOT EXISTS outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    priority INTEGER NOT NULL,
    about TEXT NOT NULL,
    about_id INTEGER NOT NULL,
    group_id INTEGER NOT NULL,
    payload TEXT NOT NULL,
    batch_id INTEGER NOT NULL,
    attempts INTEGER NOT NULL,
    due_at DATETIME NOT NULL,
    last_error TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS outbox_due_at ON outbox (due_at);
CREATE INDEX IF NOT EXISTS outbox_about ON outbox (about, about_id);
CREATE INDEX IF NOT EXISTS outbox_batch_id ON outbox (batch_id);
