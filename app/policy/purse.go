package policy

import (
	"math"
	"time"
)

// Purse holds the budget's unspent calls, and the price that a refresh must be worth.
type Purse struct {
	At     int64   `json:"at"` // Unix milliseconds
	PerDay float64 `json:"per_day"`
	Tokens float64 `json:"tokens"`
	Level  float64 `json:"level"` // the logarithm of the threshold
}

// Advance adds the calls earned since the last Advance.
func (p Purse) Advance(now time.Time, callsPerDay int) Purse {
	if p.PerDay == 0 {
		p = Purse{At: now.UnixMilli(), Tokens: max(float64(callsPerDay)/24, 1), Level: -2}
	}
	elapsed := float64(max(now.UnixMilli()-p.At, 0)) / 86400e3
	p.At, p.PerDay = max(p.At, now.UnixMilli()), float64(callsPerDay)
	p.Tokens = min(p.Tokens+elapsed*p.PerDay, p.capacity())
	p.Level = max(p.Level-elapsed, -8)
	return p
}

// Spend pays for one call, if the purse can.
func (p Purse) Spend() (Purse, bool) {
	if p.Tokens < 1 {
		return p, false
	}
	return p.Charge(), true
}

// Charge pays for a call that is made whatever the purse holds.
func (p Purse) Charge() Purse {
	p.Tokens = max(p.Tokens-1, -p.capacity())
	p.Level = min(p.Level+1.05/max(p.PerDay, 1), 12)
	return p
}

func (p Purse) capacity() float64 { return max(p.PerDay/3, 2) }

func (p Purse) threshold() float64 { return math.Exp(p.Level + 1 - 2*p.Tokens/p.capacity()) }
