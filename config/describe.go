package config

import "fmt"

// Describe says what the settings do, a sentence each.
func (c Cache) Describe() []string {
	lines := c.describePolicy()
	if c.Mode == Blocking {
		lines = append(lines, fmt.Sprintf("A page waits up to %s for the books that it refreshes.", c.MaxWait.Words()))
	} else {
		lines = append(lines, "A page is sent at once, and its prices update in place when the supplier answers.")
	}
	if c.ExpireAfter != 0 {
		lines = append(lines, fmt.Sprintf("A copy older than %s is always refreshed, and waited for up to %s; failing that, its price and stock are withheld.",
			c.ExpireAfter.Words(), c.MaxWait.Words()))
	} else {
		lines = append(lines, "A copy never expires: however old, it is shown with the time it was checked.")
	}
	if c.SweepAfter != 0 {
		return append(lines, fmt.Sprintf("A book that nobody views is refreshed when it is %s old.", c.SweepAfter.Words()))
	}
	return append(lines, "A book that nobody views is left alone.")
}

func (c Cache) describePolicy() []string {
	switch c.Policy {
	case ByTTL:
		return []string{fmt.Sprintf("Policy ttl: a view refreshes each book that is older than %s.", c.TTL.RefreshAfter.Words())}
	case ByAdaptive:
		return []string{
			fmt.Sprintf("Policy adaptive: a book is refreshed often enough to be outdated for about %.3g%% as long as it is right, at an age between %s and %s.",
				c.Adaptive.CostRatio*100, c.Adaptive.MinAge.Words(), c.Adaptive.MaxAge.Words()),
			fmt.Sprintf("Until it has been checked %d times, it is judged by the whole shop's history.", c.Adaptive.MinObservations),
		}
	case ByBudget:
		return []string{fmt.Sprintf("Policy budget: %d calls a day go where they prevent the most wrong prices being seen.", c.Budget.CallsPerDay)}
	}
	lines := []string{fmt.Sprintf("Policy probability: a view never refreshes a book that is up to %s old.", c.Probability.Steps[0].After.Words())}
	for _, step := range c.Probability.Steps {
		lines = append(lines, fmt.Sprintf("Older than %s, a book has a %s chance of a refresh at each view.", step.After.Words(), step.Chance))
	}
	return lines
}

// Describe says what the settings do, a sentence each.
func (s Site) Describe() []string {
	lines := []string{fmt.Sprintf("The shop is %q: in %s, with prices in %s and times in %s.", s.Name, s.Language, s.Currency, s.TimeZone)}
	if !s.Reservations.Enabled {
		return append(lines, "Visitors cannot reserve books.")
	}
	return append(lines, fmt.Sprintf("Visitors can reserve books; their details are erased %s after a reservation closes.", s.Reservations.EraseAfter.Words()))
}
