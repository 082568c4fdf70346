package admin

import (
	"fmt"
	"math"

	"shelftalker/app/simulator"
)

// svgPercent writes a horizontal position or width. Percentages let a chart fit any width while its text keeps its size.

func svgPercent(share float64) string { return fmt.Sprintf("%.2f%%", share*100) }

func pixels(value float64) string { return fmt.Sprintf("%.1f", value) }

// roundUp gives an axis a round top: 1, 2, 4, 6 or 8 times a power of ten.
func roundUp(value float64) float64 {
	if value <= 0 {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(value)))
	if value <= power {
		return power
	}
	return 2 * math.Ceil(value/power/2) * power
}

// plot maps the what-if curves to the chart. Calls span orders of magnitude, so their scale is logarithmic.
type plot struct{ lowest, highest, top float64 }

const plotTop, plotBottom = 24.0, 290.0

func newPlot(curves []simulator.Curve) plot {
	p := plot{lowest: math.Inf(1)}
	for _, curve := range curves {
		for _, point := range curve.Points {
			calls := max(point.CallsPerDay, 0.1)
			p.lowest = min(p.lowest, calls)
			p.highest = max(p.highest, calls)
			p.top = max(p.top, point.WrongAtFirst)
		}
	}
	return plot{p.lowest / 1.2, p.highest * 1.2, roundUp(p.top)}
}

func (p plot) x(calls float64) string {
	return svgPercent(0.1 + 0.86*math.Log(max(calls, 0.1)/p.lowest)/math.Log(p.highest/p.lowest))
}

func (p plot) y(wrong float64) string { return pixels(plotBottom - (plotBottom-plotTop)*wrong/p.top) }

// ticks are the round numbers of calls within the plot.
func (p plot) ticks() (ticks []float64) {
	for power := 0.1; power < p.highest; power *= 10 {
		for _, tick := range []float64{power, 3 * power} {
			if tick >= p.lowest && tick <= p.highest {
				ticks = append(ticks, math.Round(tick*10)/10)
			}
		}
	}
	return ticks
}
