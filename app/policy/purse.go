package policy

import (
	"math"
	"time"

	"shelftalker/config"
)

// Purse holds the budget's unspent calls, and sets the threshold that a refresh must be worth.
//
// Calls are earned evenly round the clock and spent only once earned, and each day has a ration
// that no spike can pass. The threshold steers the purse towards half full: it is Level, which drifts to
// suit the shop, plus a pressure that answers at once to the purse running low or over.
type Purse struct {
	At     int64   `json:"at"` // Unix milliseconds
	PerDay float64 `json:"per_day"`
	Tokens float64 `json:"tokens"` // calls in hand; below zero in debt
	Level  float64 `json:"level"`  // a logarithm, since shops' thresholds differ by orders of magnitude
	Today  float64 `json:"today"`  // calls made since midnight, UTC
}

const (
	// startLevel is low, so that a new purse starts spending at once and finds its level from below.
	startLevel = -4
	// settling is how far Level drifts in a day under a pressure of 1.
	settling = 0.4
	// Level is bounded so that it soon recovers from an idle month or a long debt.
	minLevel, maxLevel = -7, 10
	// elasticity is about how far Level must fall for the logarithm of the calls to rise by one.
	elasticity = 1.5
	// dayCeiling bounds one day's calls, as a share of the budget. At exactly 1, busy days could never
	// use what quiet ones saved: the purse would stay full, and the threshold would sink until it chose nothing.
	dayCeiling = 1.05
	// headStart is how far, in days, spending may run ahead of the clock.
	headStart = 0.25

	dayMillis = int64(config.Day / time.Millisecond)
)

// Advance adds the calls earned since the last Advance, and lets the threshold drift.
func (p Purse) Advance(now time.Time, callsPerDay int) Purse {
	perDay := float64(max(callsPerDay, 1))
	if p.PerDay == 0 {
		return Purse{At: now.UnixMilli(), PerDay: perDay, Tokens: max(perDay/24, 1), Level: startLevel}
	}
	elapsed := time.Duration(now.UnixMilli()-p.At) * time.Millisecond
	// Time does not run back for a server whose clock is behind, or it would be earned twice.
	// A date over a day ahead, though, is a mistake that would stop all earning.
	if elapsed > 0 || elapsed < -config.Day {
		if now.UnixMilli()/dayMillis != p.At/dayMillis {
			p.Today = 0
		}
		p.At = now.UnixMilli()
	}
	if elapsed > 0 {
		p = p.earn(days(elapsed) * p.PerDay)
	}
	if perDay != p.PerDay {
		before := p
		p.PerDay = perDay
		p.Tokens *= p.capacity() / before.capacity()
		p.Level -= elasticity * math.Log(perDay/before.PerDay)
	}
	p.Level = min(max(p.Level, minLevel), maxLevel)
	return p
}

// earn integrates the pressure exactly, so it makes no difference how often it is called.
func (p Purse) earn(calls float64) Purse {
	before := p.shortfall()
	p.Tokens += calls
	p.Level += settling * (pressureIntegral(before) - pressureIntegral(p.shortfall())) * p.capacity() / 2 / p.PerDay
	p.Tokens = min(p.Tokens, p.capacity())
	return p
}

// Spend pays for one call, if the purse can.
func (p Purse) Spend() (Purse, bool) {
	if !p.canSpend() {
		return p, false
	}
	return p.Charge(), true
}

// Charge pays for a call that is made whatever the purse holds. Debt beyond half the purse is
// forgiven, so that refreshing a whole catalogue by hand does not stop the policy for weeks.
func (p Purse) Charge() Purse {
	p.Tokens, p.Today = max(p.Tokens-1, -p.capacity()/2), p.Today+1
	return p
}

// capacity is a day's calls: with less, what is earned overnight is lost before the visitors come.
func (p Purse) capacity() float64 { return max(p.PerDay, 2) }

// ration is the most that the day may have spent by now, however much the purse has saved.
func (p Purse) ration() float64 {
	return max(1, p.PerDay*min(dayCeiling, headStart+float64(p.At%dayMillis)/float64(dayMillis)))
}

func (p Purse) canSpend() bool { return p.Tokens >= 1 && p.Today+1 <= p.ration() }

// threshold also rises as the ration runs out, so that its last calls go to the most deserving.
func (p Purse) threshold() float64 {
	used := min(1, p.Today/p.ration())
	fourth := used * used * used * used
	return math.Exp(p.Level + pressure(p.shortfall()) + fourth*fourth*fourth)
}

// shortfall is 1 for an empty purse, 0 for a half-full one and −1 for a full one.
func (p Purse) shortfall() float64 { return 1 - 2*p.Tokens/p.capacity() }

const gentle, steep = 0.25, 3

// pressure is nearly flat in the middle, since a steady threshold spends best, and steep at the
// ends, so that the last calls go to the most deserving and none is lost from a full purse.
func pressure(shortfall float64) float64 {
	x := min(max(shortfall, -1), 1)
	cube := x * x * x
	return gentle*x + steep*cube*cube*x
}

func pressureIntegral(shortfall float64) float64 {
	x := min(max(shortfall, -1), 1)
	fourth := x * x * x * x
	return gentle*x*x/2 + steep*fourth*fourth/8 + pressure(x)*(shortfall-x)
}
