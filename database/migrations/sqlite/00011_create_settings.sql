-- +goose Up
CREATE TABLE IF NOT EXISTS settings (
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (name)
);
