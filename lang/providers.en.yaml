# A request to a source that got no reply. Detail is Go's own text, in English.
request_error:
  timeout: "no full reply came within the timeout of {{.Timeout}}"
  too_slow: "the server took too long to answer (\"{{.Detail}}\")"
  connection_refused: "the server refused the connection; it may be down, or the address in supplier.yaml may be wrong (\"{{.Detail}}\")"
  unknown_host: "no server has that name; check the address in supplier.yaml (\"{{.Detail}}\")"
  dns_failed: "the server's name could not be looked up; check this server's network and DNS (\"{{.Detail}}\")"
  bad_certificate: "the server's HTTPS certificate is not valid; it may have expired, be for another name or come from an unknown issuer (\"{{.Detail}}\")"
  cancelled: "the call was cancelled before the reply came (\"{{.Detail}}\")"
  failed: "the request failed (\"{{.Detail}}\")"
  rate_limited: "the call was given up while it waited for the limit in calls_per_second (\"{{.Detail}}\")"
  invalid_address: "its address in supplier.yaml is not valid"
  redirect_elsewhere: "it redirects to {{.Address}}, which is not followed; if that is the right address, put it in supplier.yaml"
  redirect_loop: "it redirects in a loop"
  batch_too_large: "{{.Number}} books were asked for, and a batch holds {{.Limit}}"
  verbatim: "{{.Text}}"

# A reply other than 200. Status is the HTTP status and the server's own message: 404 Not Found (no route).
status_error:
  plain: "it answered {{.Status}}"
  firewall: "it answered {{.Status}}: a firewall in front of the API blocked the request; have the web host or the security plugin allow this server"
  bad_key: "it answered {{.Status}}: the key is wrong, missing or not allowed to read this"
  maintenance: "it answered {{.Status}}: the site is down for maintenance"
  wrong_path: "it answered {{.Status}}: the address in supplier.yaml has the wrong path"

# A reply that cannot be used. Problem and Cause are other messages of this file.
reply_error:
  empty: "the reply is empty"
  invalid_json: "the reply is not valid JSON, or was cut short"
  cut_short: "the reply was cut short (\"{{.Detail}}\")"
  too_large: "the reply is over the limit of {{.Limit}} MB"
  web_page: "the reply is a web page, not JSON; the address may be wrong, or the site down for maintenance"
  firewall_page: "the reply is a web page from a firewall, which blocked the request; have the web host or the security plugin allow this server"
  maintenance_page: "the reply is a web page that says the site is closed or down for maintenance"
  site_crashed: "the reply holds a PHP or database error from the site; its own error log has the cause"
  reported: "the reply reports an error ({{.Detail}})"
  reported_without_detail: "the reply reports an error"
  no_list: "the reply has no list of {{.Key}}"
  other_book: "the reply is about another book, {{.ISBN}}"
  no_title: "the book's record has no title"
  bad_price: "the price {{.Price}} is refused: {{.Cause}}"
  found_keys: "{{.Problem}}; its keys are {{.Keys}}"
  found_no_keys: "{{.Problem}}; it has no keys"
  found_list: "{{.Problem}}; it is a list, whose path is \"@this\""

# Why a price cannot be read, whether staff typed it or a supplier sent it.
price_error:
  not_an_amount: "it is not an amount such as 12.50"
  negative: "it is negative"
  too_large: "it is too large for the price of a book"
  too_many_decimals: "it has more decimals than the {{.Places}} of {{.Currency}}"
  ambiguous: "it is ambiguous: the last three digits could be thousands or decimals; write it like 1234.00 or 1.23"
  not_minor_units: "it is not a whole number of minor units"
  unknown_currency: "its currency, \"{{.Currency}}\", is not a code such as EUR"

# Path is a setting under json.fields in supplier.yaml.
jsonapi:
  no_book: "the reply has no book at json.fields.book (\"{{.Path}}\")"
  no_list: "the reply has no list at json.fields.list (\"{{.Path}}\")"
  no_isbn: "a book in the reply has no valid ISBN at json.fields.isbn (\"{{.Path}}\")"
  no_fields: "the book has no title, price or stock where json.fields says"
  bad_price: "the price {{.Price}} at json.fields.price (\"{{.Path}}\") is refused: {{.Cause}}"
  bad_stock: "the stock {{.Stock}} at json.fields.stock (\"{{.Path}}\") is refused: {{.Cause}}"
  price_type: "it is not a number or a text"
  stock_type: "it is not a count, true, false or a word"
  stock_word: "it is not a count or a known word; add it to json.stock_words"

woocommerce:
  bad_key: "it answered {{.Status}}: the key is wrong, missing or not allowed to read this; if the key is right, the web host may be dropping it: set woocommerce.key_in_query"
  api_disabled: "it answered {{.Status}}: WordPress is there, but WooCommerce or this part of its REST API is switched off"
  wrong_path: "it answered {{.Status}}: WordPress's permalinks are set to Plain, or the address in supplier.yaml has the wrong path"
  plain_permalinks: "the reply is a web page, not JSON: WordPress's permalinks are probably set to Plain; choose any other under Settings > Permalinks"
  not_a_list: "the reply is not a list"
  too_many_pages: "the list runs to more than {{.Limit}} pages"
  filter_ignored: "it ignored the filter on {{.Field}} and listed other products; WooCommerce may be too old for woocommerce.match, or have SKUs switched off"
  no_offer: "the product has neither price nor stock_status"
  currency_failed: "asking for the shop's currency: {{.Cause}}"
  variations_failed: "asking for the product's variations: {{.Cause}}"
  parent_failed: "asking for the variation's product: {{.Cause}}"
  tax_settings_failed: "asking for the shop's tax settings: {{.Cause}}"
  tax_rates_failed: "asking for the shop's tax rates: {{.Cause}}"
  store_price_failed: "asking the Store API for the price with tax: {{.Cause}}"

shopify:
  frozen: "it answered {{.Status}}: Shopify has frozen the shop until its bill is paid"
  locked: "it answered {{.Status}}: Shopify has locked the shop; ask its support why"
  throttled: "it answered THROTTLED: the app has used up its allowance for the moment"
  missing_scopes: "the app needs the scopes read_products and read_inventory ({{.Detail}})"
  query_failed: "it answered with an error ({{.Detail}})"
  variant_failed: "it answered with an error about the variant ({{.Detail}})"
  no_data: "the reply has no data"
  no_product: "the variant came without its product"
  other_product: "the reply is about another product, whose {{.Field}} is \"{{.Value}}\""
  too_many_pages: "the variants run to more than {{.Limit}} pages"
  second_barcode: "{{.Problem}}; if the ISBN is a variant's second barcode, put it first or set shopify.api_version to {{.Version}} or later (asking in that version failed: {{.Cause}})"
  token_failed: "asking for a token: {{.Cause}}"
  token_missing: "asking for a token: the reply has no access_token"
  token_other_organisation: "asking for a token, it answered {{.Status}}: the app and the shop are in different Shopify organisations; create the app in the Dev Dashboard of the organisation that owns the shop"
  token_not_installed: "asking for a token, it answered {{.Status}}: the app is not installed in this shop; install it from the Dev Dashboard"
  token_bad_client: "asking for a token, it answered {{.Status}}: shopify.client_id or shopify.client_secret is wrong, or the app is not installed"

openlibrary:
  blocked: "it answered {{.Status}}: Open Library or a firewall has blocked this server; set openlibrary.contact, and write to Open Library if it lasts"
  not_an_object: "the reply is not an object with a key for each book"
  other_record: "the reply is about something else, \"{{.Key}}\""
  query_too_short: "\"{{.Query}}\" is too short for Open Library, which needs at least {{.Minimum}} characters; add the author's name"
  query_too_common: "\"{{.Query}}\" is too short and common for Open Library; add another word"

googlebooks:
  no_key: "{{.Cause}}: calls without a key have no quota, so set googlebooks.key"
  quota_used: "it answered {{.Status}}: the quota of googlebooks.key is used up"
  unknown_country: "it answered {{.Status}}: Google cannot tell which country this server is in; set googlebooks.country to the shop's two-letter code, such as GB"
  api_disabled: "it answered {{.Status}}: the Books API is switched off; enable it in the Google Cloud console"
  bad_key: "it answered {{.Status}}: googlebooks.key is probably wrong"

# A change notice that holds an error. Detail is the sender's own text.
notice_fault:
  supplier: "The supplier sent an error ({{.Detail}}) in place of a change notice, so ask it to check the webhook that it keeps for this site."
  shopify: "Shopify sent an error ({{.Detail}}) in place of a change notice, so check that the app is installed with the scopes read_products and read_inventory, and subscribe to the webhooks again."
  woocommerce: "WooCommerce sent an error ({{.Detail}}) in place of a change notice because it could not read the product, so if it happens again, check for a plugin that blocks the REST API and add the webhooks again under WooCommerce > Settings > Advanced > Webhooks."
  woocommerce_user: "WooCommerce's change notices hold an error ({{.Detail}}) because the user who made its webhooks was deleted or may not read products, so sign in as an administrator, then delete the webhooks and add them again under WooCommerce > Settings > Advanced > Webhooks."

# Why a picture was refused.
image_error:
  too_many_bytes: "the picture is larger than {{.Limit}} MB; save a smaller copy"
  too_many_pixels: "the picture is {{.Width}} by {{.Height}} pixels, and the most is {{.Megapixels}} megapixels or {{.Side}} pixels a side; save a smaller copy"
  too_much_memory: "the picture is {{.Width}} by {{.Height}} pixels, and as it was saved it needs over {{.Limit}} MB to open; save a smaller copy, or a JPEG that is not progressive"
  damaged: "the picture is damaged, incomplete or of an unusual kind; open it and save it again as a JPEG"
  cut_short: "the picture did not arrive whole (\"{{.Detail}}\")"
  still_queued: "the picture was still waiting behind others; send it again (\"{{.Detail}}\")"
  not_saved: "the picture could not be saved as a JPEG (\"{{.Detail}}\")"
  empty: "the file is empty; use a JPEG, PNG, GIF or WebP"
  not_a_picture: "the file is not a picture; use a JPEG, PNG, GIF or WebP"
  avif: "the file is an AVIF picture; use a JPEG, PNG, GIF or WebP"
  heic: "the file is a HEIC photo, as iPhones take them; use a JPEG, PNG, GIF or WebP"
  tiff: "the file is a TIFF or raw photo; use a JPEG, PNG, GIF or WebP"
  bmp: "the file is a BMP picture; use a JPEG, PNG, GIF or WebP"
  pdf: "the file is a PDF; use a JPEG, PNG, GIF or WebP"
  svg: "the file is an SVG drawing; use a JPEG, PNG, GIF or WebP"
