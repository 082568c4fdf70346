-- +goose Up
CREATE TABLE IF NOT EXISTS payments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    order_id INTEGER NOT NULL,
    token TEXT NOT NULL UNIQUE,
    method TEXT NOT NULL,
    state TEXT NOT NULL,
    currency TEXT NOT NULL,
    goods INTEGER NOT NULL,
    postage INTEGER NOT NULL,
    tax INTEGER NOT NULL,
    test BOOLEAN NOT NULL,
    who TEXT NOT NULL,
    session_id TEXT NOT NULL,
    provider_id TEXT NOT NULL,
    url TEXT NOT NULL,
    outdated BOOLEAN NOT NULL,
    created_at DATETIME NOT NULL,
    closes_at DATETIME NOT NULL,
    paid_at DATETIME,
    reversed_at DATETIME,
    check_at DATETIME,
    last_error TEXT NOT NULL,
    dispute TEXT NOT NULL,
    doubt TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS payments_order_id ON payments (order_id);
CREATE INDEX IF NOT EXISTS payments_provider_id ON payments (provider_id);
CREATE INDEX IF NOT EXISTS payments_paid_at ON payments (paid_at);
CREATE INDEX IF NOT EXISTS payments_reversed_at ON payments (reversed_at);
CREATE INDEX IF NOT EXISTS payments_check_at ON payments (check_at);
CREATE INDEX IF NOT EXISTS payments_doubt ON payments (doubt);

CREATE TABLE IF NOT EXISTS refunds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    payment_id INTEGER NOT NULL,
    order_id INTEGER NOT NULL,
    token TEXT NOT NULL UNIQUE,
    method TEXT NOT NULL,
    state TEXT NOT NULL,
    currency TEXT NOT NULL,
    goods INTEGER NOT NULL,
    postage INTEGER NOT NULL,
    tax INTEGER NOT NULL,
    who TEXT NOT NULL,
    provider_id TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    spent_keys INTEGER NOT NULL,
    created_at DATETIME NOT NULL,
    sent_at DATETIME,
    reversed_at DATETIME,
    check_at DATETIME,
    last_error TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS refunds_payment_id ON refunds (payment_id);
CREATE INDEX IF NOT EXISTS refunds_order_id ON refunds (order_id);
CREATE INDEX IF NOT EXISTS refunds_provider_id ON refunds (provider_id);
CREATE INDEX IF NOT EXISTS refunds_state ON refunds (state);
CREATE INDEX IF NOT EXISTS refunds_sent_at ON refunds (sent_at);
CREATE INDEX IF NOT EXISTS refunds_reversed_at ON refunds (reversed_at);
CREATE INDEX IF NOT EXISTS refunds_check_at ON refunds (check_at);
