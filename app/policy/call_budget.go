package policy

import (
	"math"
	"time"

	"shelftalker/config"
)

// CallBudget is the budget policy's token bucket. It holds the supplier calls that may still be made, and sets the
// threshold: how many wrong displays a refresh must prevent to be given a call.
//
// Tokens accrue evenly over the day, and each call costs one. A daily allowance also caps the calls, so that a spike
// of traffic cannot spend all saved tokens at once. The threshold is adjusted to keep the bucket about half full:
//
//	ln(threshold) = Level + pressure(shortfall) + (Today/allowance)¹²
//
// Level drifts slowly to suit the shop's traffic, and the pressure reacts at once when the bucket is nearly empty or
// full. The constants are this project's own tuning; see "The call budget" in docs/policies.md.
type CallBudget struct {
	At     int64   `json:"at"`      // time of the last Advance, in Unix milliseconds
	PerDay float64 `json:"per_day"` // the setting calls_per_day
	Tokens float64 `json:"tokens"`  // calls available; negative after an overdraft by Charge
	Level  float64 `json:"level"`   // a natural logarithm, since thresholds differ between shops by orders of magnitude
	Today  float64 `json:"today"`   // calls made since midnight, UTC
}

const (
	// startLevel is low, so that a new budget starts spending at once and then raises its threshold as needed.
	startLevel = -4
	// driftPerDay is how much Level changes in a day at a pressure of 1.
	driftPerDay = 0.4
	// Level is bounded so that it recovers quickly from an idle month or a long overdraft.
	minLevel, maxLevel = -7, 10
	// elasticity is roughly how far Level must fall to multiply the number of calls by e. Advance uses it to adjust
	// Level at once when calls_per_day is edited.
	elasticity = 1.5
	// dayCeiling caps one day's calls, as a multiple of PerDay. It is above 1 so that busy days can use tokens saved
	// on quiet ones. Otherwise the bucket would stay full, and the threshold would fall until every book passed it.
	dayCeiling = 1.05
	// headStart is how far, in days, spending may run ahead of an even pace.
	headStart = 0.25

	dayMillis = int64(config.Day / time.Millisecond)
)

// Advance returns the budget as of now: it adds the tokens accrued since the last Advance and updates Level.
func (b CallBudget) Advance(now time.Time, callsPerDay int) CallBudget {
	perDay := float64(max(callsPerDay, 1))
	if b.PerDay == 0 {
		return CallBudget{At: now.UnixMilli(), PerDay: perDay, Tokens: max(perDay/24, 1), Level: startLevel}
	}
	elapsed := time.Duration(now.UnixMilli()-b.At) * time.Millisecond
	// At does not move back for a server whose clock is behind, or the same period would accrue tokens twice. The
	// exception is an At more than a day ahead: it came from a wrong clock, and would stop tokens from accruing.
	if elapsed > 0 || elapsed < -config.Day {
		if now.UnixMilli()/dayMillis != b.At/dayMillis {
			b.Today = 0
		}
		b.At = now.UnixMilli()
	}
	if elapsed > 0 {
		b = b.accrue(days(elapsed) * b.PerDay)
	}
	if perDay != b.PerDay {
		before := b
		b.PerDay = perDay
		b.Tokens *= b.capacity() / before.capacity()
		b.Level -= elasticity * math.Log(perDay/before.PerDay)
	}
	b.Level = min(max(b.Level, minLevel), maxLevel)
	return b
}

// accrue adds tokens, and changes Level by driftPerDay times the integral of the pressure over the time that they
// took to accrue. The integral is exact, so one long step gives the same result as many short ones.
func (b CallBudget) accrue(calls float64) CallBudget {
	before := b.shortfall()
	b.Tokens += calls
	b.Level += driftPerDay * (pressureIntegral(before) - pressureIntegral(b.shortfall())) * b.capacity() / 2 / b.PerDay
	b.Tokens = min(b.Tokens, b.capacity())
	return b
}

// Spend takes the token for one call. It reports false if there is none, or if the day's allowance is used up.
func (b CallBudget) Spend() (CallBudget, bool) {
	if !b.canSpend() {
		return b, false
	}
	return b.Charge(), true
}

// Charge takes the token for a call that must be made even if the bucket is empty. The overdraft is capped at half
// the capacity, so that refreshing the whole catalogue by hand does not block the policy for weeks.
func (b CallBudget) Charge() CallBudget {
	b.Tokens = max(b.Tokens-1, -b.capacity()/2)
	b.Today++
	return b
}

// capacity is one day's tokens. A smaller bucket would overflow at night, before the visitors come.
func (b CallBudget) capacity() float64 { return max(b.PerDay, 2) }

// allowance is the most calls that may have been made since midnight UTC, however many tokens are saved. With 1,000 calls a day it
// is 250 at midnight and 750 at noon, and stays at 1,050 from 19:12.
func (b CallBudget) allowance() float64 {
	return max(1, b.PerDay*min(dayCeiling, headStart+float64(b.At%dayMillis)/float64(dayMillis)))
}

func (b CallBudget) canSpend() bool { return b.Tokens >= 1 && b.Today+1 <= b.allowance() }

// threshold is the number of wrong displays that a refresh must prevent; CallBudget gives the formula. It rises as
// the allowance runs out, so that the last calls go to the most valuable refreshes.
func (b CallBudget) threshold() float64 {
	used := min(1, b.Today/b.allowance())
	fourth := used * used * used * used
	return math.Exp(b.Level + pressure(b.shortfall()) + fourth*fourth*fourth)
}

// shortfall is 1 for an empty bucket, 0 for a half-full one and −1 for a full one.
func (b CallBudget) shortfall() float64 { return 1 - 2*b.Tokens/b.capacity() }

// The coefficients of pressure.
const gentle, steep = 0.25, 3

// pressure is gentle·s + steep·s⁷, where s is the shortfall clamped to [−1, 1]. It is nearly flat in the middle,
// because a steady threshold uses the calls best. It is steep at the ends, so that a nearly empty bucket pays only
// for the most valuable refreshes, and a nearly full one does not overflow.
func pressure(shortfall float64) float64 {
	x := min(max(shortfall, -1), 1)
	cube := x * x * x
	return gentle*x + steep*cube*cube*x
}

// pressureIntegral is the integral of pressure from 0 to shortfall.
func pressureIntegral(shortfall float64) float64 {
	x := min(max(shortfall, -1), 1)
	fourth := x * x * x * x
	return gentle*x*x/2 + steep*fourth*fourth/8 + pressure(x)*(shortfall-x)
}
