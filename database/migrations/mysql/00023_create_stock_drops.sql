-- +goose Up
CREATE TABLE IF NOT EXISTS stock_drops (
    source VARCHAR(10) NOT NULL,
    day VARCHAR(10) NOT NULL,
    isbn CHAR(13) NOT NULL,
    copies BIGINT NOT NULL,
    had BIGINT NOT NULL,
    since BIGINT NOT NULL,
    PRIMARY KEY (source, day, isbn)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS till_periods (
    version BIGINT NOT NULL PRIMARY KEY,
    began BIGINT NOT NULL,
    ended BIGINT NOT NULL,
    expected DOUBLE NOT NULL,
    sold_out INT NOT NULL,
    odd BOOLEAN NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
