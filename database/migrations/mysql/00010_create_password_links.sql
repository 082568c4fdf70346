-- +goose Up
-- Migration 9 is in add_columns.go.
CREATE TABLE IF NOT EXISTS password_links (
    token_hash CHAR(64) NOT NULL,
    user_id BIGINT NOT NULL,
    shown_to BIGINT NOT NULL,
    expires_at DATETIME(6) NOT NULL,
    PRIMARY KEY (token_hash)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
