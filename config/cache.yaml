# When the shop's copies of books are refreshed. A running server applies an edit
# within 3 seconds. A key that is left out takes the value shown here.
# Times take ms, s, m, h, d and w; only expire_after and sweep_after can be off.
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

# Copies of published books that reach this age are refreshed though nobody views them,
# a call at a time, when the supplier has nothing else to do.
sweep_after: off

# Each book shown rolls its own die, with the chance of the last step that its age exceeds.
# Younger than the first step, it is never refreshed. Steps go from young to old.
probability:
  steps:
    - { after: 1d, chance: 20% }
    - { after: 3d, chance: 40% }
    - { after: 10d, chance: 70% }

ttl:
  # A book shown is refreshed once it is older than this.
  refresh_after: 3d

# Learns how often each book changes, and refreshes the restless ones sooner.
adaptive:
  # The time a copy may spend outdated, as a share of the time it spends right. Lower costs more calls.
  cost_ratio: 0.1
  # A book checked fewer times than this is judged by the whole shop's history.
  min_observations: 8
  # Whatever is learned, a book is due no sooner and no later than these ages.
  min_age: 2h
  max_age: 30d

# Spends a fixed number of calls where they prevent the most wrong prices being seen.
budget:
  # For all servers together.
  calls_per_day: 500
