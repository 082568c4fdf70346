-- Raise schemaVersion, in open.go, with any change here or in what is stored. The index is then built anew.

CREATE TABLE progress (state TEXT NOT NULL);

-- The columns are explained at bookRow.
CREATE TABLE books (
    id INTEGER PRIMARY KEY,
    doc INTEGER NOT NULL,
    public INTEGER NOT NULL,
    stock INTEGER NOT NULL,
    section INTEGER NOT NULL,
    price INTEGER NOT NULL,
    added INTEGER NOT NULL,
    post INTEGER NOT NULL,
    picked INTEGER NOT NULL,
    recheck INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    work INTEGER NOT NULL,
    release TEXT NOT NULL,
    by_title TEXT NOT NULL,
    by_author TEXT NOT NULL,
    title TEXT NOT NULL,
    people TEXT NOT NULL,
    author_keys TEXT NOT NULL
);
-- Each order has all the columns that lists filter on, so that even the last page is read from the index alone.
CREATE INDEX books_by_title ON books (by_title, id, public, stock, section);
CREATE INDEX books_by_author ON books (by_author, id, public, stock, section);
CREATE INDEX books_by_added ON books (added, id, public, stock, section);
CREATE INDEX books_by_price ON books (price, id, public, stock, section);
CREATE INDEX books_recheck ON books (recheck) WHERE recheck > 0;
CREATE INDEX books_by_work ON books (work) WHERE work <> 0;
CREATE INDEX books_by_release ON books (release, id, public) WHERE release <> '';

CREATE TABLE authors (key TEXT NOT NULL, book INTEGER NOT NULL, PRIMARY KEY (key, book)) WITHOUT ROWID;
CREATE TABLE sections (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, name TEXT NOT NULL);
CREATE TABLE counts (
    section INTEGER NOT NULL,
    public INTEGER NOT NULL,
    stock INTEGER NOT NULL,
    stocked INTEGER NOT NULL,
    books INTEGER NOT NULL,
    PRIMARY KEY (section, public, stock, stocked)
) WITHOUT ROWID;

CREATE TABLE posts (id INTEGER PRIMARY KEY, published INTEGER, title TEXT NOT NULL, people TEXT NOT NULL);
CREATE TABLE picks (post INTEGER NOT NULL, book INTEGER NOT NULL, PRIMARY KEY (post, book)) WITHOUT ROWID;
CREATE INDEX picks_book ON picks (book);

-- The text is folded in Go, so the plainest tokenizer will do. Short prefixes match so many words that they need an index.
CREATE VIRTUAL TABLE book_text USING fts5 (title, people, other, content = '', contentless_delete = 1, detail = column, tokenize = ascii, prefix = '2 3');
-- With this many bytes of memory, one step of an update writes one segment, and there is less to merge.
INSERT INTO book_text (book_text, rank) VALUES ('hashsize', 16000000);
CREATE VIRTUAL TABLE post_text USING fts5 (title, people, other, content = '', contentless_delete = 1, detail = column, tokenize = ascii, prefix = '2 3');

-- Every word that a title or a name has had, for mending typing mistakes.
CREATE TABLE words (id INTEGER PRIMARY KEY, word TEXT NOT NULL UNIQUE);
