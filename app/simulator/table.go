package simulator

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"time"

	"shelftalker/config"
)

// tableRow is one policy's row of the comparison.
type tableRow struct {
	setup
	result
	note string
}

func policies() []config.Policy {
	return []config.Policy{config.ByProbability, config.ByTTL, config.ByAdaptive, config.ByBudget}
}

// compare replays the present settings, and then each other policy. The budget policy is given as many calls as the
// present settings make, so that their wrong displays are compared at equal cost. Last come the suggestions.
func compare(t *trace, present setup) []tableRow {
	rows := []tableRow{{present, run(t, present), " (present)"}}
	for _, name := range policies() {
		if name == present.settings.Policy {
			continue
		}
		other := tableRow{setup: present}
		other.settings.Policy = name
		if name == config.ByBudget {
			other.settings.Budget.CallsPerDay = max(int(math.Round(rows[0].CallsPerDay)), 1)
		}
		rows = append(rows, other)
	}
	for _, s := range suggestions(present.settings, present.batch, true, 0) {
		if s.Kind == FillBatches || s.Kind == PollFeed {
			other := tableRow{setup: present}
			other.settings = s.settings
			rows = append(rows, other)
		}
	}
	var running sync.WaitGroup
	for i := 1; i < len(rows); i++ {
		running.Go(func() { rows[i].result = run(t, rows[i].setup) })
	}
	running.Wait()
	return rows
}

// formatTable has two more columns for a trace with counts.
func formatTable(name string, rows []tableRow, counted bool) string {
	var b strings.Builder
	first := rows[0]
	fmt.Fprintf(&b, "%s. Views: %d. Days: %.1f.\n", name, first.Views, first.Days)
	fmt.Fprintf(&b, "Books a call: %d. The supplier answers in %s. Mode: %s.\n\n", first.batch, first.latency, first.settings.Mode)
	width := 0
	for _, r := range rows {
		width = max(width, len(r.label()))
	}
	writeLine := func(label string, usual []any, inStock, soldOut string) {
		fmt.Fprintf(&b, "%-*s", width, label)
		fmt.Fprintf(&b, "  %11s  %6s  %14s  %15s  %12s", usual...)
		if counted {
			fmt.Fprintf(&b, "  %14s  %14s", inStock, soldOut)
		}
		b.WriteString("\n")
	}
	writeLine("Policy", []any{"Calls a day", "Wrong", "Wrong at first", "Views that wait", "Longest wait"}, "False in stock", "False sold out")
	for _, r := range rows {
		wait := time.Duration(r.LongestWaitSeconds * float64(time.Second)).Round(time.Millisecond)
		usual := []any{fmt.Sprintf("%.1f", r.CallsPerDay), percent(r.WrongShare), percent(r.WrongShareFirstPaint), percent(r.WaitShare), wait}
		writeLine(r.label(), usual, percent(r.FalseInStockShare), percent(r.FalseSoldOutShare))
	}
	b.WriteString("\nWrong: books shown with an outdated price or stock, after the view's own refreshes have finished.\n")
	b.WriteString("Wrong at first: the same, at the moment when the page loads.\n")
	if counted {
		b.WriteString("False in stock, False sold out: the parts of Wrong that say so when it is not true. The rest are outdated prices.\n")
	}
	if first.WithheldShare > 0 {
		fmt.Fprintf(&b, "The present settings show %s of books without price and stock at first, because they expired and were not refreshed within max_wait.\n", percent(first.WithheldShare))
	}
	return b.String()
}

func (r tableRow) label() string {
	label := string(r.settings.Policy)
	switch r.settings.Policy {
	case config.ByTTL:
		label += ", " + r.settings.TTL.RefreshAfter.String()
	case config.ByAdaptive:
		label += fmt.Sprintf(", cost_ratio %g", r.settings.Adaptive.CostRatio)
	case config.ByBudget:
		label += fmt.Sprintf(", %d a day", r.settings.Budget.CallsPerDay)
	}
	if r.settings.FillBatches {
		label += ", fill_batches"
	}
	if r.settings.PollChanges != 0 {
		label += ", poll_changes " + r.settings.PollChanges.String()
	}
	return label + r.note
}

func percent(share float64) string {
	if share > 0 && share < 0.01 {
		return fmt.Sprintf("%.2f%%", 100*share)
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}
