# When the shop asks the supplier again for a book's price and stock. The stored answer is called a copy.
# A running server applies an edit without a restart. A key that is left out takes the value shown here.
# Times take ms, s, m, h, d and w; only expire_after, sweep_after and poll_changes can be off.
# "shelftalker config check" says what this file does,
# and "shelftalker cache simulate" what it costs.

# Which of a page's books are refreshed: probability, ttl, adaptive or budget.
policy: probability

# background: the page is sent at once, and its prices update in place.
# blocking: the page waits for the books that it refreshes.
mode: background

# The longest that any page waits for the supplier. At most 30s.
max_wait: 2s

# A copy older than this is always refreshed and waited for, under any policy and mode.
# If that fails, its price and stock are withheld and the visitor is invited to ask.
expire_after: off

# A published book whose copy reaches this age is refreshed even if nobody views it.
# These calls are made one at a time, while no others are waiting.
sweep_after: off

# How often to ask the supplier what has changed, such as 15m, or 2s on the shop's own network.
# A change then reaches open pages without a view. The policy goes on beside it, in case the feed misses something.
# It needs a source with a feed: WooCommerce, Shopify, Square, or json with changes_url.
poll_changes: off

# true gives the free places in each batch call to the books that are most worth refreshing.
# It costs no further calls. The budget policy always does this.
fill_batches: false

# At each view, each book on the page has a chance of being refreshed: that of the last step that its age exceeds.
# A copy younger than the first step is never refreshed. List the steps in order of increasing age.
probability:
  steps:
    - { after: 1d, chance: 20% }
    - { after: 3d, chance: 40% }
    - { after: 10d, chance: 70% }

# Books with one to three copies (low_stock), and books that are sold out, can have steps of their own.
# If the supplier gives counts, these lines in place of the five above show a quarter fewer wrong prices and stocks,
# for about the same calls. The gain is all in a false "sold out": a false "in stock" gets about a sixth more common.
# docs/policies.md has the measurement.
#
# probability:
#   steps:
#     - { after: 3d, chance: 20% }
#     - { after: 5d, chance: 100% }
#   low_stock:
#     - { after: 1d, chance: 10% }
#     - { after: 3d, chance: 70% }
#   sold_out:
#     - { after: 6h, chance: 20% }
#     - { after: 18h, chance: 100% }

ttl:
  # A book shown is refreshed once it is older than this.
  refresh_after: 3d

# Learns how often each book changes, and refreshes those that change often sooner.
adaptive:
  # The time that a copy may be out of date, divided by the time that it is up to date. A lower value costs more calls.
  cost_ratio: 0.1
  # A book checked fewer times than this is judged by the whole shop's history.
  min_observations: 8
  # A book becomes due for a refresh at an age between these two, however often it changes.
  min_age: 2h
  max_age: 30d

# Spends a fixed number of calls where they prevent the most wrong prices being seen.
# It goes by a book's count, if the supplier gives one.
budget:
  # For all servers together.
  calls_per_day: 500
