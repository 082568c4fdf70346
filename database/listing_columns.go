package database

// listingColumns are for listings and pre-orders. internal/listings/stored.go explains those of books and stock_items.
func listingColumns() []newColumns {
	both := func(own ...string) []string {
		return append([]string{
			"listing_of VARCHAR(13) NOT NULL DEFAULT ''",
			"listing_used BOOLEAN NOT NULL DEFAULT FALSE",
			"listing_signed BOOLEAN NOT NULL DEFAULT FALSE",
			"listing_marked BOOLEAN NOT NULL DEFAULT FALSE",
			"listing_condition VARCHAR(100) NOT NULL DEFAULT ''",
			"listing_release_day VARCHAR(10) NOT NULL DEFAULT ''",
		}, own...)
	}
	return []newColumns{
		{
			table:   "books",
			columns: both("listing_variant_id VARCHAR(60) NOT NULL DEFAULT ''", "listing_preordered INT NOT NULL DEFAULT 0"),
			indexes: []string{"listing_of"},
		},
		{
			table: "stock_items",
			columns: both(
				"listing_graded BOOLEAN NOT NULL DEFAULT FALSE",
				"listing_till_id VARCHAR(60) NOT NULL DEFAULT ''",
				"listing_barcode VARCHAR(60) NOT NULL DEFAULT ''",
				"listing_format VARCHAR(60) NOT NULL DEFAULT ''",
				"listing_description VARCHAR(5000) NOT NULL DEFAULT ''",
			),
			indexes: []string{"listing_of", "listing_till_id", "listing_barcode"},
		},
		{
			table: "reservations",
			columns: []string{
				"traits VARCHAR(1000) NOT NULL DEFAULT ''",
				"dedication VARCHAR(200) NOT NULL DEFAULT ''",
				"preorder BOOLEAN NOT NULL DEFAULT FALSE",
				"release_day VARCHAR(10) NOT NULL DEFAULT ''",
				"day_told VARCHAR(10) NOT NULL DEFAULT ''",
				"day_moved BOOLEAN NOT NULL DEFAULT FALSE",
			},
			indexes: []string{"release_day", "day_moved"},
		},
	}
}
