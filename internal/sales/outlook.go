package sales

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Outlook says how the stock in the till's last file is expected to sell out. It is worked out once for each file, and stored.
type Outlook struct {
	Version int64 `json:"version"`  // of the stock that it describes
	InStock int   `json:"in_stock"` // listings
	Pace    Pace  `json:"pace"`
	// Curve has, for each of curveDays, how many of the listings are expected to have sold out by then.
	Curve []float64 `json:"curve,omitempty"`
}

var curveDays = []float64{0, 0.1, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90, 180, 365}

// SoldOut returns how many listings are expected to have sold out when the file is age old. After a year it stays the same.
func (o Outlook) SoldOut(age time.Duration) float64 {
	if len(o.Curve) != len(curveDays) {
		return 0
	}
	days := min(max(age.Hours()/24, 0), curveDays[len(curveDays)-1])
	next, exact := slices.BinarySearch(curveDays, days)
	if exact {
		return o.Curve[next]
	}
	part := (days - curveDays[next-1]) / (curveDays[next] - curveDays[next-1])
	return o.Curve[next-1] + part*(o.Curve[next]-o.Curve[next-1])
}

// OnAverage returns the mean of SoldOut if a file comes at every interval.
func (o Outlook) OnAverage(interval time.Duration) (mean float64) {
	const steps = 20
	for step := range time.Duration(steps) {
		mean += o.SoldOut(interval/steps*step+interval/steps/2) / steps
	}
	return mean
}

const outlookKey = "till_outlook"

// ReadOutlook returns the stored Outlook, which may be that of an earlier file. It is zero if there is none.
func ReadOutlook(conn *gorm.DB) (o Outlook, err error) {
	err = db.ReadShared(conn, outlookKey, &o)
	return o, err
}

// UpdateOutlook returns the Outlook of the till's stock, which has a version and was counted at a time. It works it out and stores it,
// unless that has been done.
func UpdateOutlook(ctx context.Context, d *db.DB, version int64, countedAt time.Time) (Outlook, error) {
	o, err := ReadOutlook(d.Read(ctx))
	if err != nil || o.Version == version {
		return o, err
	}
	o, err = newOutlook(d.Read(ctx), countedAt)
	if err != nil {
		return Outlook{}, err
	}
	o.Version = version
	return o, d.Write(ctx, func(tx *db.Tx) error {
		if stored, err := ReadOutlook(tx.DB); err != nil || stored.Version > version { // another file has come meanwhile
			return err
		}
		return tx.WriteShared(outlookKey, o)
	})
}
