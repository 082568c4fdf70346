-- +goose Up
-- Migration 9 is in add_columns.go.
CREATE TABLE IF NOT EXISTS password_links (
    token_hash TEXT NOT NULL,
    user_id INTEGER NOT NULL,
    shown_to INTEGER NOT NULL,
    expires_at DATETIME NOT NULL,
    PRIMARY KEY (token_hash)
);
