package policy

import "time"

// Purse is the former name of CallBudget.
//
// Deprecated: use CallBudget.
type Purse = CallBudget

// Habit is the former name of ChangeRate.
//
// Deprecated: use ChangeRate.
type Habit = ChangeRate

// Pool is the former name of ShopStats.
//
// Deprecated: use ShopStats.
type Pool = ShopStats

// PoolSample is the former name of ShopStatsSample.
//
// Deprecated: use ShopStatsSample.
const PoolSample = ShopStatsSample

// FitPool is the former name of FitShopStats.
//
// Deprecated: use FitShopStats.
func FitPool(recent []Observation) ShopStats {
	return FitShopStats(recent)
}

// Rides is the former name of FillsBatch.
//
// Deprecated: use FillsBatch.
func Rides(s State, shop *Shop, now time.Time) bool {
	return FillsBatch(s, shop, now)
}

// Worth is the former name of RefreshValue.
//
// Deprecated: use RefreshValue.
func Worth(s State, stats ShopStats, now time.Time) float64 {
	return RefreshValue(s, stats, now)
}
