-- +goose Up
-- Migration 7 is in add_columns.go.
CREATE TABLE IF NOT EXISTS reservation_events (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    reservation_id BIGINT NOT NULL,
    at DATETIME(6) NOT NULL,
    what VARCHAR(20) NOT NULL,
    who VARCHAR(254) NOT NULL,
    step VARCHAR(40) NOT NULL,
    mailed BOOLEAN NOT NULL,
    state_before JSON NOT NULL,
    KEY reservation_events_reservation_id (reservation_id),
    KEY reservation_events_step (step)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS stock_alerts (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    token VARCHAR(40) NOT NULL UNIQUE,
    isbn CHAR(13) NOT NULL,
    email VARCHAR(254) NOT NULL,
    contact_key VARCHAR(254) NOT NULL,
    search_key VARCHAR(500) NOT NULL,
    ends_at DATETIME(6) NOT NULL,
    queued BOOLEAN NOT NULL,
    KEY stock_alerts_isbn (isbn),
    KEY stock_alerts_contact_key (contact_key),
    KEY stock_alerts_ends_at (ends_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
