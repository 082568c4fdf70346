-- +goose Up
CREATE TABLE IF NOT EXISTS settings (
    name VARCHAR(100) NOT NULL,
    value MEDIUMTEXT NOT NULL,
    PRIMARY KEY (name)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
