# Payment and postage. With the values shown here, the shop takes reservations, which customers collect and pay for in the shop.
# An edit applies within seconds. A value that is saved under Settings in the admin wins over the one here.

# Who takes payment online: none or stripe.
payments: none

stripe:
  # The secret key from Stripe's dashboard. Write "${STRIPE_KEY}" here, and the key itself in .env.
  # Leave it in place after you turn payments off, for refunds.
  secret_key: ""
  # Optional. The shop asks Stripe by itself; with a webhook to /webhooks/stripe it hears sooner of refunds and disputes.
  webhook_secret: ""
  # Only for tests: another address for Stripe's API.
  url: ""

# When a book is to be paid for. ordered: at once, if it is on the shelf or is a pre-order. found: once staff have marked it as ready.
pay_when: ordered

# How to pay for a parcel without Stripe, such as the shop's bank account. Customers see it when something is due.
instructions: ""

# With no zones, nothing is posted. An address gets the first zone that has its country. Countries are codes, names, EU or world.
# With this zone two books cost 4.50, and nothing once they come to 60.00:
#   postage:
#     - { countries: [IE], first: "3.50", further: "1.00", free_from: "60.00" }
postage: []

# Empty where prices include their tax. Otherwise the rate to add to books and postage, as in North America: 8.875%
tax_rate: ""

# The name and address of an order that was paid or posted are erased this long after it closes.
keep_paid_for: 400d

# Markdown. If it is set, the site has a page of terms, which the checkout links to.
terms: ""
