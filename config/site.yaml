# The shop, as visitors see it. A key that is left out takes the value shown here.
# An edit applies within seconds. A value that is saved under Settings in the admin wins over the one here.

# In the header, the feed and mail.
name: Our Bookshop

# A line under the name on the front page.
tagline: ""

# In the footer. With a mail server, email is also the sender of the shop's mail, and is told of new reservations.
address: ""
phone: ""
email: ""

# The two letters of the shop's country, such as IE, in which customers' phone numbers are read.
# If it is empty, the shop's own phone number or the language's region tells.
country: ""

# In the footer, one line for each item: ["Monday to Saturday, 9 to 6", "Sunday, 11 to 4"]
opening_hours: []

# Markdown. If it is set, the site has an About page.
about: ""

# The language of the site, its admin pages and its mail: en, fr or de.
# A region sets the form of prices and dates: en-US, fr-CA.
language: en

# For prices that the supplier gives without a currency, and prices entered by hand.
currency: EUR

# For the times shown, and for scheduling posts: Europe/London, America/New_York.
time_zone: UTC

# A PNG, JPEG, WebP or SVG file of up to 1 MB, beside this file. It is shown before the name.
logo: ""

# The colour of links and buttons. It is darkened or lightened if that is needed to keep text legible.
accent: "#8c2f1b"

# A "Buy online" link for books whose supplier gives none: https://shop.example/search?q={isbn}
buy_url: ""

# In the footer: where people sign up for the shop's newsletter, and its accounts: ["https://social.example/@shop"]
newsletter_url: ""
social_links: []

reservations:
  # Whether visitors may reserve and order books, to collect and pay for in the shop.
  enabled: true
  # How long a copy is held. The time starts again when staff mark it as ready, and runs to the end of the last day.
  hold_for: 14d
  # How long a request that is still to be ordered or confirmed stays open, and a "tell me when it is back".
  wait_for: 180d
  # A visitor's name and contact are erased this long after the reservation is collected, is cancelled or lapses.
  erase_after: 30d
  # The most that all visitors together may send in a day, so that the forms cannot be used to flood people with mail.
  requests_per_day: 300
