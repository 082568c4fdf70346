package simulator

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"time"

	"shelftalker/config"
)

// line is one row of the comparison.
type line struct {
	setup
	result
	note string
}

func policies() []config.Policy {
	return []config.Policy{config.ByProbability, config.ByTTL, config.ByAdaptive, config.ByBudget}
}

// compare runs the present settings first, then each other policy. The budget gets the calls that
// the present settings make, since wrong displays can be compared only at equal cost.
func compare(t *trace, present setup) []line {
	lines := []line{{present, run(t, present), " (present)"}}
	for _, name := range policies() {
		if name == present.settings.Policy {
			continue
		}
		other := line{setup: present}
		other.settings.Policy = name
		if name == config.ByBudget {
			other.settings.Budget.CallsPerDay = max(int(math.Round(lines[0].CallsPerDay)), 1)
		}
		lines = append(lines, other)
	}
	var running sync.WaitGroup
	for i := 1; i < len(lines); i++ {
		running.Go(func() { lines[i].result = run(t, lines[i].setup) })
	}
	running.Wait()
	return lines
}

func table(name string, lines []line) string {
	var b strings.Builder
	first := lines[0]
	fmt.Fprintf(&b, "%s: %d views in %.1f days.\n", name, first.Views, first.Days)
	fmt.Fprintf(&b, "Books a call: %d. The supplier answers in %s. Mode: %s.\n\n", first.batch, first.latency, first.settings.Mode)
	width := 0
	for _, l := range lines {
		width = max(width, len(l.label()))
	}
	const layout = "%-*s  %11s  %6s  %14s  %15s  %12s\n"
	fmt.Fprintf(&b, layout, width, "Policy", "Calls a day", "Wrong", "Wrong at first", "Views that wait", "Longest wait")
	for _, l := range lines {
		wait := time.Duration(l.LongestWaitSeconds * float64(time.Second)).Round(time.Millisecond)
		fmt.Fprintf(&b, layout, width, l.label(), fmt.Sprintf("%.1f", l.CallsPerDay),
			percent(l.WrongShare), percent(l.WrongShareFirstPaint), percent(l.WaitShare), wait)
	}
	b.WriteString("\nWrong: books shown with an outdated price or stock, once the view's own refreshes have landed.\n")
	b.WriteString("Wrong at first: the same, as the page arrives.\n")
	if first.WithheldShare > 0 {
		fmt.Fprintf(&b, "The present settings show %s of books without price and stock at first: expired, and not refreshed within max_wait.\n", percent(first.WithheldShare))
	}
	return b.String()
}

func (l line) label() string {
	label := string(l.settings.Policy)
	switch l.settings.Policy {
	case config.ByTTL:
		label += ", " + l.settings.TTL.RefreshAfter.String()
	case config.ByAdaptive:
		label += fmt.Sprintf(", cost_ratio %g", l.settings.Adaptive.CostRatio)
	case config.ByBudget:
		label += fmt.Sprintf(", %d a day", l.settings.Budget.CallsPerDay)
	}
	return label + l.note
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }
