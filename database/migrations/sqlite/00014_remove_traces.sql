-- +goose NO TRANSACTION
-- +goose Up
-- Migrations 12 and 13 are in add_columns.go.
-- Before this version, rate limits had plain hashes of addresses, and erased rows stayed in the file's free pages.
DELETE FROM throttles;
VACUUM;
PRAGMA wal_checkpoint(TRUNCATE);
