package sales

var (
	PruneTo   = prune
	CurveDays = curveDays
)

func (d *Drops) Copies() (sum int) {
	for key, drops := range d.batches {
		sum += key.copies * len(drops)
	}
	return sum
}
