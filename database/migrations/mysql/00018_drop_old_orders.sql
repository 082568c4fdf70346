-- +goose Up
DROP TABLE IF EXISTS old_reservations;
DROP TABLE IF EXISTS old_mails;
