-- +goose Up
-- The books that are on the site because the source lists them. Each also has a row in books.
CREATE TABLE IF NOT EXISTS synced_books (
    isbn CHAR(13) NOT NULL,
    section VARCHAR(100) NOT NULL,
    shelved_at BIGINT NOT NULL,
    PRIMARY KEY (isbn)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- How far the feed and the whole list have been read. A cursor may hold a key, so backups leave this out.
CREATE TABLE IF NOT EXISTS sync_states (
    id INT NOT NULL,
    state JSON NOT NULL,
    PRIMARY KEY (id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The pages of a reading that is under way.
CREATE TABLE IF NOT EXISTS sync_pages (
    kind VARCHAR(12) NOT NULL,
    number INT NOT NULL,
    next_hash CHAR(64) NOT NULL,
    isbns MEDIUMTEXT NOT NULL,
    PRIMARY KEY (kind, number)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Changes that a fetch has found, and that the feed has yet to report.
CREATE TABLE IF NOT EXISTS unreported_changes (
    isbn CHAR(13) NOT NULL,
    found_at DATETIME(6) NOT NULL,
    PRIMARY KEY (isbn)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
