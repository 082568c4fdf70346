-- +goose Up
CREATE TABLE IF NOT EXISTS tombstones (
    token TEXT NOT NULL PRIMARY KEY
);
