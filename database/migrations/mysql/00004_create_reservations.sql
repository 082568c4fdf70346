-- +goose Up
CREATE TABLE IF NOT EXISTS reservations (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    token VARCHAR(40) NOT NULL UNIQUE,
    isbn CHAR(13) NOT NULL,
    title VARCHAR(500) NOT NULL,
    kind VARCHAR(12) NOT NULL,
    status VARCHAR(12) NOT NULL,
    name VARCHAR(100) NOT NULL,
    email VARCHAR(254) NOT NULL,
    phone VARCHAR(40) NOT NULL,
    seen_price JSON NOT NULL,
    checked_price JSON NOT NULL,
    created_at DATETIME(6) NOT NULL,
    closed_at DATETIME(6),
    erased BOOLEAN NOT NULL,
    KEY reservations_status_id (status, id),
    KEY reservations_erased_closed_at (erased, closed_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS mails (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    reservation_id BIGINT NOT NULL,
    kind VARCHAR(12) NOT NULL,
    attempts INT NOT NULL,
    due_at DATETIME(6) NOT NULL,
    last_error VARCHAR(500) NOT NULL,
    KEY mails_due_at (due_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
