-- +goose Up
CREATE TABLE IF NOT EXISTS stock_items (
    isbn CHAR(13) NOT NULL,
    stock VARCHAR(12) NOT NULL,
    quantity INT NOT NULL,
    price_minor BIGINT NOT NULL,
    price_currency VARCHAR(3) NOT NULL,
    title VARCHAR(500) NOT NULL,
    authors TEXT NOT NULL,
    publisher VARCHAR(200) NOT NULL,
    year INT NOT NULL,
    section VARCHAR(100) NOT NULL,
    added_at DATETIME(6) NOT NULL,
    shelved_at BIGINT NOT NULL,
    PRIMARY KEY (isbn)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS stock_imports (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    status VARCHAR(12) NOT NULL,
    via VARCHAR(12) NOT NULL,
    file_name VARCHAR(200) NOT NULL,
    fingerprint VARCHAR(100) NOT NULL,
    started_by VARCHAR(254) NOT NULL,
    created_at DATETIME(6) NOT NULL,
    updated_at DATETIME(6) NOT NULL,
    parts INT NOT NULL,
    parts_done INT NOT NULL,
    state_before JSON NOT NULL,
    state_after JSON NOT NULL,
    report JSON NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- An import's changes, and its list of skipped rows.
CREATE TABLE IF NOT EXISTS stock_import_parts (
    import_id BIGINT NOT NULL,
    kind VARCHAR(12) NOT NULL,
    number INT NOT NULL,
    data MEDIUMBLOB NOT NULL,
    PRIMARY KEY (import_id, kind, number)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A file that waits for its preview to be confirmed. It may hold costs, so it has a table that backups leave out.
CREATE TABLE IF NOT EXISTS stock_upload_parts (
    import_id BIGINT NOT NULL,
    number INT NOT NULL,
    data MEDIUMBLOB NOT NULL,
    PRIMARY KEY (import_id, number)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS stock_layouts (
    header_hash CHAR(64) NOT NULL,
    choice JSON NOT NULL,
    PRIMARY KEY (header_hash)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
