package config

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// Describe returns Messages in English.
func (c Cache) Describe() (sentences []string) {
	for _, message := range c.Messages() {
		sentences = append(sentences, message.Error())
	}
	return sentences
}

// Messages explains what the settings do, one sentence to a message.
func (c Cache) Messages() []*lang.Message {
	mode := lang.M("cache_summary.background")
	expiry := lang.M("cache_summary.no_expiry")
	sweep := lang.M("cache_summary.no_sweep")
	if c.Mode == Blocking {
		mode = lang.M("cache_summary.blocking", "Wait", c.MaxWait.Message())
	}
	if c.ExpireAfter != 0 {
		expiry = lang.M("cache_summary.expiry", "Age", c.ExpireAfter.Message(), "Wait", c.MaxWait.Message())
	}
	if c.SweepAfter != 0 {
		sweep = lang.M("cache_summary.sweep", "Age", c.SweepAfter.Message())
	}
	messages := append(c.policyMessages(), mode, expiry, sweep)
	if c.PollChanges != 0 {
		messages = append(messages, lang.M("cache_summary.poll", "Interval", c.PollChanges.Message(), "Calls", int(math.Ceil(float64(Day)/float64(c.PollChanges)))))
	}
	if c.PollChanges != 0 && c.Policy == ByBudget {
		messages = append(messages, lang.M("cache_summary.poll_beside_budget"))
	}
	if c.FillBatches {
		messages = append(messages, lang.M("cache_summary.fill"))
	}
	return messages
}

func (c Cache) policyMessages() []*lang.Message {
	switch c.Policy {
	case ByTTL:
		return []*lang.Message{lang.M("cache_summary.ttl", "Age", c.TTL.RefreshAfter.Message())}
	case ByAdaptive:
		a := c.Adaptive
		return []*lang.Message{
			lang.M("cache_summary.adaptive", "Ratio", percent(a.CostRatio, 3), "Min", a.MinAge.Message(), "Max", a.MaxAge.Message()),
			lang.M("cache_summary.observations", "Count", a.MinObservations),
		}
	case ByBudget:
		return []*lang.Message{lang.M("cache_summary.budget", "Count", c.Budget.CallsPerDay)}
	}
	return slices.Concat(
		stepMessages("cache_summary.probability", c.Probability.Steps),
		stepMessages("cache_summary.low_stock", c.Probability.LowStock),
		stepMessages("cache_summary.sold_out", c.Probability.SoldOut),
	)
}

// stepMessages describes a list of steps, if it has any. opening names the sentence that says which books it is for.
func stepMessages(opening string, steps []Step) (messages []*lang.Message) {
	for i, step := range steps {
		if i == 0 {
			messages = append(messages, lang.M(opening, "Age", step.After.Message()))
		}
		messages = append(messages, lang.M("cache_summary.step", "Age", step.After.Message(), "Chance", percent(float64(step.Chance), 4)))
	}
	return messages
}

// percent writes a ratio as a percentage, rounded to a number of significant digits: 0.125 is "12.5%" in English.
func percent(ratio float64, digits int) *lang.Message {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*ratio, 'g', digits, 64), 64) // it parses what it has just written
	var number any = int(rounded)
	if _, fraction, ok := strings.Cut(strconv.FormatFloat(rounded, 'f', -1, 64), "."); ok {
		number = lang.M("cache_summary.decimal", "Whole", number, "Fraction", fraction)
	}
	return lang.M("number.percent", "Number", number)
}

// Describe says what the settings do, a sentence each.
func (s Site) Describe() []string {
	lines := []string{fmt.Sprintf("The shop is %q: in %s, with prices in %s and times in %s.", s.Name, s.Language, s.Currency, s.TimeZone)}
	if !s.Reservations.Enabled {
		return append(lines, "Visitors cannot reserve books.")
	}
	return append(lines, fmt.Sprintf("Visitors can reserve books; their details are erased %s after a reservation closes.", s.Reservations.EraseAfter.Words()),
		fmt.Sprintf("A copy is held for %s, and other requests lapse after %s. The forms take up to %d requests a day.",
			s.Reservations.HoldFor.Words(), s.Reservations.WaitFor.Words(), s.Reservations.RequestsPerDay))
}
