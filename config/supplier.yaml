# Where books come from. docs/suppliers.md gives each set-up step by step.
# An edit applies within seconds; `shelftalker supplier check ISBN` tries it. A value that is saved under
# Settings in the admin wins over the one here.
#
# Keep secrets out of this file: in an address, a header or a key, "${NAME}" is
# replaced by NAME from the environment or from .env.

# The source of price and stock: json, woocommerce, shopify, square or none.
# With none, prices come from the till's file or from staff. Any left from an earlier supplier stay, with their dates.
offers: none

# true puts every book of that source on the site, with lists, sections and search, and reads its whole list each night.
# "shelftalker books sync" reads it at once. json needs list_url for this.
# To hear of changes during the day, set poll_changes in cache.yaml.
whole_stock: false

# Sources of the titles, authors, descriptions and covers that the supplier lacks,
# tried in order: any of bnf, dnb, openlibrary and googlebooks. They never give a price.
details: []

# How long one request may take, up to 2m.
timeout: 10s

# The most requests that one server sends to each source in a second, evenly spaced. 0.5 is one every two seconds.
calls_per_second: 5

# Each section below applies only when offers or details names it.

# json:
#   # One book. A 404 means that the supplier does not have it.
#   url: "https://supplier.example/books/{isbn}"
#   # Optional: several books, their ISBNs joined by commas. An unknown book is left out of the reply.
#   batch_url: "https://supplier.example/books?isbn={isbns}"
#   # The most ISBNs in one such call, up to 200.
#   batch_size: 20
#   # Optional: lets staff find books by title or author.
#   search_url: "https://supplier.example/books?q={query}"
#   # Optional, for whole_stock: every book, a page at a time. Each reply gives the next page's address in "next".
#   list_url: "https://supplier.example/books"
#   # Optional, for poll_changes: the same, for the books that changed after a time such as 2026-03-01T12:00:00Z.
#   changes_url: "https://supplier.example/changes?since={since}"
#   # Optional: sent with every request.
#   headers: { Authorization: "Bearer ${SUPPLIER_TOKEN}" }
#   # true when a price of 1250 means 12.50.
#   minor_units: false
#   # The supplier's own words for stock. Counts, true, false and common English words are understood already.
#   stock_words: { in_stock: [lieferbar], on_order: [bestellt], sold_out: [vergriffen] }
#   # Where each value is in a reply, as a path such as offer.price or "contributors.#.name".
#   # These are the defaults; list only those that differ. "" leaves a value out.
#   fields:
#     book: ""                  # the book, or a list that holds it, in url's reply; "" when the reply is the book
#     list: books               # the list in the other replies; "@this" when the reply is the list
#     next: next                # the address of the next page, if there is one
#     total: total              # optional: how many books all the pages have, to show progress
#     isbn: isbn                # from here on, paths start at one book. The ISBN must be the one asked for
#     title: title
#     authors: authors          # a list of names, or one text with ; between names
#     description: description  # plain text or HTML
#     publisher: publisher
#     year: year                # a year, or a date that has one
#     cover_url: cover_url
#     url: url                  # the page where the book is bought
#     price: price              # 12.5, "12.50" or "12,50"
#     currency: currency        # a code such as EUR; the currency in site.yaml when the reply has none
#     stock: stock              # a count, true or false, or a word
#     section: section          # optional: where the shop shelves it
#     updated_at: updated_at    # optional: when it changed, in RFC 3339; it shows whether the supplier's clocks agree
#     format: format            # optional: such as Paperback
#     release_date: release_date  # optional: the very day, such as 2027-05-04; a year or a month is ignored

# woocommerce:
#   # The shop's home page.
#   url: https://shop.example
#   # A read-only key, from WooCommerce > Settings > Advanced > REST API.
#   key: "${WOOCOMMERCE_KEY}"
#   secret: "${WOOCOMMERCE_SECRET}"
#   # The product field that holds the ISBN: sku, or gtin for "GTIN, UPC, EAN or ISBN".
#   match: sku
#   # true sends the key in the address, for web hosts that drop the Authorization header.
#   key_in_query: false
#   # If the shop enters prices without tax, its tax is added. true shows them as they were entered.
#   prices_as_entered: false

# shopify:
#   # The shop's myshopify.com address, even if it has a domain of its own.
#   url: https://your-shop.myshopify.com
#   # The credentials of the shop's own app, which needs the scopes read_products and read_inventory.
#   client_id: "${SHOPIFY_CLIENT_ID}"
#   client_secret: "${SHOPIFY_CLIENT_SECRET}"
#   # Instead of those two: the fixed token (shpat_...) of an app made before 2026.
#   token: ""
#   # The variant field that holds the ISBN: barcode or sku.
#   match: barcode
#   # The version of the Admin API. From 2026-10, staff's search sees more than a variant's first barcode.
#   api_version: 2026-04

# square:
#   # An access token that may read items, inventory and the merchant's profile.
#   token: "${SQUARE_TOKEN}"
#   # The location whose prices and counts are shown, by name or id. It may be left out if there is only one.
#   location: ""
#   # The variation field that holds the ISBN: gtin or sku.
#   match: gtin
#   # Change it only for Square's sandbox or a test.
#   url: https://connect.squareup.com

# The national libraries of France and Germany need no key. Change an address only for a proxy or a test.
# bnf:
#   url: https://catalogue.bnf.fr/api/SRU
# dnb:
#   url: https://services.dnb.de/sru/dnb

# openlibrary:
#   # An e-mail address, sent with each request. Open Library allows 3 calls a second with one, and 1 without.
#   contact: books@shop.example
#   # Change it only for a mirror or a test.
#   url: https://openlibrary.org

# googlebooks:
#   # A Google Cloud API key with the Books API enabled. Calls without one are usually refused.
#   key: "${GOOGLE_BOOKS_KEY}"
#   # The shop's country, such as GB. It is needed when Google cannot tell where the server is.
#   country: ""
#   # Change it only for a proxy or a test.
#   url: https://www.googleapis.com
