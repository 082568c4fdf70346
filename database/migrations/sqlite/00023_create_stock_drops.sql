-- +goose Up
CREATE TABLE IF NOT EXISTS stock_drops (
    source TEXT NOT NULL,
    day TEXT NOT NULL,
    isbn TEXT NOT NULL,
    copies INTEGER NOT NULL,
    had INTEGER NOT NULL,
    since INTEGER NOT NULL,
    PRIMARY KEY (source, day, isbn)
) WITHOUT ROWID;

CREATE TABLE IF NOT EXISTS till_periods (
    version INTEGER NOT NULL PRIMARY KEY,
    began INTEGER NOT NULL,
    ended INTEGER NOT NULL,
    expected REAL NOT NULL,
    sold_out INTEGER NOT NULL,
    odd BOOLEAN NOT NULL
);
