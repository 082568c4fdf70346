-- +goose Up
-- Migrations 15 and 17 are in move_orders.go.
CREATE TABLE IF NOT EXISTS orders (
    id BIGINT NOT NULL PRIMARY KEY,
    token VARCHAR(40) NOT NULL,
    name VARCHAR(100) NOT NULL,
    email VARCHAR(254) NOT NULL,
    phone VARCHAR(100) NOT NULL,
    network VARCHAR(32) NOT NULL,
    contact_key VARCHAR(254) NOT NULL,
    search_key VARBINARY(1600) NOT NULL, -- 400 characters; MySQL searches bytes nearly twice as fast
    created_at DATETIME(6) NOT NULL,
    erased BOOLEAN NOT NULL,
    KEY orders_network (network),
    KEY orders_contact_key (contact_key),
    KEY orders_search_key (search_key)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS reservations (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    order_id BIGINT NOT NULL,
    token VARCHAR(40) NOT NULL UNIQUE,
    isbn CHAR(13) NOT NULL,
    title VARCHAR(500) NOT NULL,
    title_vetted BOOLEAN NOT NULL,
    description VARCHAR(500) NOT NULL,
    quantity INT NOT NULL,
    seen_price JSON NOT NULL,
    checked_price JSON NOT NULL,
    note VARCHAR(1000) NOT NULL,
    search_key VARBINARY(400) NOT NULL,
    kind VARCHAR(12) NOT NULL,
    status VARCHAR(12) NOT NULL,
    hold VARCHAR(12) NOT NULL,
    ends_at DATETIME(6),
    remind_at DATETIME(6),
    closed_at DATETIME(6),
    lapsed BOOLEAN NOT NULL,
    erased BOOLEAN NOT NULL,
    told VARCHAR(12) NOT NULL,
    must_tell BOOLEAN NOT NULL,
    ready_mailed BOOLEAN NOT NULL,
    KEY lines_order_id (order_id),
    KEY lines_isbn_status (isbn, status),
    KEY lines_status_id (status, id),
    KEY lines_status_order_id (status, order_id),
    KEY lines_status_closed_at (status, closed_at),
    KEY lines_ends_at (ends_at, status),
    KEY lines_remind_at (remind_at),
    KEY lines_hold (hold),
    KEY lines_must_tell (must_tell),
    KEY lines_erased_closed_at (erased, closed_at),
    KEY lines_search_key (search_key, order_id, closed_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS outbox (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    kind VARCHAR(40) NOT NULL,
    priority INT NOT NULL,
    about VARCHAR(40) NOT NULL,
    about_id BIGINT NOT NULL,
    group_id BIGINT NOT NULL,
    payload TEXT NOT NULL,
    batch_id BIGINT NOT NULL,
    attempts INT NOT NULL,
    due_at DATETIME(6) NOT NULL,
    last_error VARCHAR(500) NOT NULL,
    KEY outbox_due_at (due_at),
    KEY outbox_about (about, about_id),
    KEY outbox_batch_id (batch_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
