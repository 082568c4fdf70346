-- +goose Up
-- One row, locked by every writing transaction, numbers the changes in commit order.
CREATE TABLE IF NOT EXISTS counters (
    name VARCHAR(40) NOT NULL,
    value BIGINT NOT NULL,
    PRIMARY KEY (name)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
INSERT IGNORE INTO counters (name, value) VALUES ('changes', 0);

CREATE TABLE IF NOT EXISTS changes (
    seq BIGINT NOT NULL,
    topics JSON NOT NULL,
    PRIMARY KEY (seq)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS shared_values (
    name VARCHAR(40) NOT NULL,
    value JSON NOT NULL,
    PRIMARY KEY (name)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS books (
    isbn CHAR(13) NOT NULL,
    sort_key VARCHAR(190) NOT NULL,
    stock VARCHAR(12) NOT NULL,
    missing BOOLEAN NOT NULL,
    refreshed_at DATETIME(6),
    fetch_seq BIGINT NOT NULL,
    copy_seq BIGINT NOT NULL,
    notice_seq BIGINT,
    lease_until DATETIME(6),
    retry_at DATETIME(6),
    failures INT NOT NULL,
    last_error VARCHAR(500) NOT NULL,
    details_due_at DATETIME(6),
    details_tries INT NOT NULL,
    cover_due_at DATETIME(6),
    cover_tries INT NOT NULL,
    cover_image VARCHAR(32) NOT NULL,
    cover_source MEDIUMTEXT NOT NULL,
    offer JSON NOT NULL,
    supplied JSON NOT NULL,
    found JSON NOT NULL,
    correction JSON NOT NULL,
    PRIMARY KEY (isbn),
    KEY books_sort_key_isbn (sort_key, isbn),
    KEY books_stock_sort_key (stock, sort_key),
    KEY books_refreshed_at (refreshed_at),
    KEY books_notice_seq (notice_seq),
    KEY books_failures (failures),
    KEY books_details_due_at (details_due_at),
    KEY books_cover_due_at (cover_due_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS book_refs (
    ref VARCHAR(100) NOT NULL,
    isbn CHAR(13) NOT NULL,
    PRIMARY KEY (ref, isbn),
    KEY book_refs_isbn (isbn)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The long columns come last, so that lists need not read past them.
CREATE TABLE IF NOT EXISTS posts (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    token VARCHAR(40) NOT NULL UNIQUE,
    slug VARCHAR(190) NOT NULL UNIQUE,
    title VARCHAR(200) NOT NULL,
    sort_key VARCHAR(190) NOT NULL,
    byline VARCHAR(100) NOT NULL,
    byline_key VARCHAR(100) NOT NULL,
    header_image VARCHAR(32) NOT NULL,
    published_at DATETIME(6),
    trashed_at DATETIME(6),
    version INT NOT NULL,
    edited_by VARCHAR(254) NOT NULL,
    created_at DATETIME(6) NOT NULL,
    updated_at DATETIME(6) NOT NULL,
    tags JSON NOT NULL,
    intro MEDIUMTEXT NOT NULL,
    books JSON NOT NULL,
    KEY posts_trashed_at_published_at (trashed_at, published_at),
    KEY posts_trashed_at_updated_at (trashed_at, updated_at),
    KEY posts_byline_key (byline_key)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS post_books (
    post_id BIGINT NOT NULL,
    isbn CHAR(13) NOT NULL,
    position INT NOT NULL,
    note MEDIUMTEXT NOT NULL,
    PRIMARY KEY (post_id, isbn),
    KEY post_books_isbn_post_id (isbn, post_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS post_tags (
    tag_key VARCHAR(100) NOT NULL,
    post_id BIGINT NOT NULL,
    PRIMARY KEY (tag_key, post_id),
    KEY post_tags_post_id (post_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Every address that a post has had, the present one included.
CREATE TABLE IF NOT EXISTS post_slugs (
    slug VARCHAR(190) NOT NULL,
    post_id BIGINT NOT NULL,
    PRIMARY KEY (slug),
    KEY post_slugs_post_id (post_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS revisions (
    post_id BIGINT NOT NULL,
    version INT NOT NULL,
    edited_by VARCHAR(254) NOT NULL,
    created_at DATETIME(6) NOT NULL,
    content JSON NOT NULL,
    PRIMARY KEY (post_id, version)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS images (
    id VARCHAR(32) NOT NULL,
    data MEDIUMBLOB NOT NULL,
    PRIMARY KEY (id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
