package database

// checkoutColumns are for payment, postage and seats. orders.Order and orders.Line explain them.
func checkoutColumns() []newColumns {
	return []newColumns{
		{
			table: "orders",
			columns: []string{
				"delivery VARCHAR(10) NOT NULL DEFAULT ''",
				"payment VARCHAR(10) NOT NULL DEFAULT ''",
				"recipient VARCHAR(100) NOT NULL DEFAULT ''",
				"address VARCHAR(300) NOT NULL DEFAULT ''",
				"city VARCHAR(100) NOT NULL DEFAULT ''",
				"region VARCHAR(100) NOT NULL DEFAULT ''",
				"postcode VARCHAR(20) NOT NULL DEFAULT ''",
				"country VARCHAR(2) NOT NULL DEFAULT ''",
				"message VARCHAR(500) NOT NULL DEFAULT ''",
				"gift BOOLEAN NOT NULL DEFAULT FALSE",
				"currency VARCHAR(3) NOT NULL DEFAULT ''",
				"tax_rate BIGINT NOT NULL DEFAULT 0",
				"postage_first BIGINT NOT NULL DEFAULT 0",
				"postage_further BIGINT NOT NULL DEFAULT 0",
				"postage_free_from BIGINT NOT NULL DEFAULT 0",
				"postage_agreed BIGINT NOT NULL DEFAULT 0",
				"postage_waived BOOLEAN NOT NULL DEFAULT FALSE",
				"postage_payment_id BIGINT NOT NULL DEFAULT 0",
				"postage_refund_id BIGINT NOT NULL DEFAULT 0",
			},
		},
		{
			table: "reservations",
			columns: []string{
				"payment_id BIGINT NOT NULL DEFAULT 0",
				"refund_id BIGINT NOT NULL DEFAULT 0",
				"paid BOOLEAN NOT NULL DEFAULT FALSE",
				"asked BOOLEAN NOT NULL DEFAULT FALSE",
				"tentative BOOLEAN NOT NULL DEFAULT FALSE",
				"returned BOOLEAN NOT NULL DEFAULT FALSE",
				"withdrawing BOOLEAN NOT NULL DEFAULT FALSE",
				"sold BOOLEAN NOT NULL DEFAULT FALSE",
				"off_desk BOOLEAN NOT NULL DEFAULT FALSE",
				"tracking VARCHAR(500) NOT NULL DEFAULT ''",
				"seat BOOLEAN NOT NULL DEFAULT FALSE",
				"event VARCHAR(3000) NOT NULL DEFAULT ''",
			},
			indexes: []string{"status, off_desk, order_id", "withdrawing", "sold, erased, closed_at"},
		},
	}
}
