-- +goose Up
-- One row, locked by every writing transaction, numbers the changes in commit order.
CREATE TABLE IF NOT EXISTS counters (
    name TEXT NOT NULL,
    value INTEGER NOT NULL,
    PRIMARY KEY (name)
);
INSERT OR IGNORE INTO counters (name, value) VALUES ('changes', 0);

CREATE TABLE IF NOT EXISTS changes (
    seq INTEGER NOT NULL,
    topics TEXT NOT NULL,
    PRIMARY KEY (seq)
);

CREATE TABLE IF NOT EXISTS shared_values (
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (name)
);

CREATE TABLE IF NOT EXISTS books (
    isbn TEXT NOT NULL,
    sort_key TEXT NOT NULL,
    stock TEXT NOT NULL,
    missing BOOLEAN NOT NULL,
    refreshed_at DATETIME,
    fetch_seq INTEGER NOT NULL,
    copy_seq INTEGER NOT NULL,
    notice_seq INTEGER,
    lease_until DATETIME,
    retry_at DATETIME,
    failures INTEGER NOT NULL,
    last_error TEXT NOT NULL,
    details_due_at DATETIME,
    details_tries INTEGER NOT NULL,
    cover_due_at DATETIME,
    cover_tries INTEGER NOT NULL,
    cover_image TEXT NOT NULL,
    cover_source TEXT NOT NULL,
    offer TEXT NOT NULL,
    supplied TEXT NOT NULL,
    found TEXT NOT NULL,
    correction TEXT NOT NULL,
    PRIMARY KEY (isbn)
);
CREATE INDEX IF NOT EXISTS books_sort_key_isbn ON books (sort_key, isbn);
CREATE INDEX IF NOT EXISTS books_stock_sort_key ON books (stock, sort_key);
CREATE INDEX IF NOT EXISTS books_refreshed_at ON books (refreshed_at);
CREATE INDEX IF NOT EXISTS books_notice_seq ON books (notice_seq);
CREATE INDEX IF NOT EXISTS books_failures ON books (failures);
CREATE INDEX IF NOT EXISTS books_details_due_at ON books (details_due_at);
CREATE INDEX IF NOT EXISTS books_cover_due_at ON books (cover_due_at);

CREATE TABLE IF NOT EXISTS book_refs (
    ref TEXT NOT NULL,
    isbn TEXT NOT NULL,
    PRIMARY KEY (ref, isbn)
);
CREATE INDEX IF NOT EXISTS book_refs_isbn ON book_refs (isbn);

-- The long columns come last, so that lists need not read past them.
CREATE TABLE IF NOT EXISTS posts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    token TEXT NOT NULL UNIQUE,
    slug TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    sort_key TEXT NOT NULL,
    byline TEXT NOT NULL,
    byline_key TEXT NOT NULL,
    header_image TEXT NOT NULL,
    published_at DATETIME,
    trashed_at DATETIME,
    version INTEGER NOT NULL,
    edited_by TEXT NOT NULL,
    created_at DATETIME NOT NULL,
    updated_at DATETIME NOT NULL,
    tags TEXT NOT NULL,
    intro TEXT NOT NULL,
    books TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS posts_trashed_at_published_at ON posts (trashed_at, published_at);
CREATE INDEX IF NOT EXISTS posts_trashed_at_updated_at ON posts (trashed_at, updated_at);
CREATE INDEX IF NOT EXISTS posts_byline_key ON posts (byline_key);

CREATE TABLE IF NOT EXISTS post_books (
    post_id INTEGER NOT NULL,
    isbn TEXT NOT NULL,
    position INTEGER NOT NULL,
    note TEXT NOT NULL,
    PRIMARY KEY (post_id, isbn)
);
CREATE INDEX IF NOT EXISTS post_books_isbn_post_id ON post_books (isbn, post_id);

CREATE TABLE IF NOT EXISTS post_tags (
    tag_key TEXT NOT NULL,
    post_id INTEGER NOT NULL,
    PRIMARY KEY (tag_key, post_id)
);
CREATE INDEX IF NOT EXISTS post_tags_post_id ON post_tags (post_id);

-- Every address that a post has had, the present one included.
CREATE TABLE IF NOT EXISTS post_slugs (
    slug TEXT NOT NULL,
    post_id INTEGER NOT NULL,
    PRIMARY KEY (slug)
);
CREATE INDEX IF NOT EXISTS post_slugs_post_id ON post_slugs (post_id);

CREATE TABLE IF NOT EXISTS revisions (
    post_id INTEGER NOT NULL,
    version INTEGER NOT NULL,
    edited_by TEXT NOT NULL,
    created_at DATETIME NOT NULL,
    content TEXT NOT NULL,
    PRIMARY KEY (post_id, version)
);

CREATE TABLE IF NOT EXISTS images (
    id TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (id)
);
