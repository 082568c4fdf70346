-- +goose Up
-- Migrations 12 and 13 are in add_columns.go.
-- Before this version, rate limits had plain hashes of addresses.
DELETE FROM throttles;
