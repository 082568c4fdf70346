-- +goose Up
CREATE TABLE IF NOT EXISTS observations (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    isbn CHAR(13) NOT NULL,
    at DATETIME(6) NOT NULL,
    gap BIGINT NOT NULL,
    changed BOOLEAN NOT NULL,
    offer JSON NOT NULL,
    KEY observations_isbn_id (isbn, id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS book_stats (
    isbn CHAR(13) NOT NULL,
    refreshed_at DATETIME(6),
    habit JSON NOT NULL,
    views JSON NOT NULL,
    updated_at DATETIME(6) NOT NULL,
    PRIMARY KEY (isbn),
    KEY book_stats_updated_at (updated_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS supplier_days (
    day VARCHAR(10) NOT NULL,
    calls INT NOT NULL,
    failures INT NOT NULL,
    PRIMARY KEY (day)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
