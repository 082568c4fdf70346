package bookcache

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"shelftalker/config"
)

// ageBounds are the upper bounds of the buckets of the metric copy_age_seconds.
var ageBounds = [...]time.Duration{time.Minute, 10 * time.Minute, time.Hour, 6 * time.Hour, config.Day, 3 * config.Day, 10 * config.Day, 30 * config.Day}

// displayCounts is the source of the metrics displays_total and copy_age_seconds. It is counted in plain fields under the
// lock that a view holds anyway, because Prometheus's own types take three atomic operations for every book shown.
type displayCounts struct {
	displays   uint64
	byAge      [len(ageBounds) + 1]uint64 // the last is for ages past every bound
	ageSeconds float64                    // the sum
}

// add counts a display of a copy that was fetched at refreshedAt, which is zero if it never was.
func (d *displayCounts) add(refreshedAt, now time.Time) {
	d.displays++
	if refreshedAt.IsZero() {
		return
	}
	age := time.Duration(max(0, now.UnixMicro()-refreshedAt.UnixMicro())) * time.Microsecond
	bucket := 0
	for bucket < len(ageBounds) && age > ageBounds[bucket] {
		bucket++
	}
	d.byAge[bucket]++
	d.ageSeconds += float64(age) / float64(time.Second)
}

// displayCollector reports a statsCache's displayCounts to Prometheus.
func displayCollector(stats *statsCache) prometheus.Collector {
	displays := prometheus.NewDesc("displays_total", "Books shown with a price.", nil, nil)
	ages := prometheus.NewDesc("copy_age_seconds", "The age of the copies shown.", nil, nil)
	return prometheus.CollectorFunc(func(metrics chan<- prometheus.Metric) {
		stats.mu.Lock()
		counts := stats.displays
		stats.mu.Unlock()

		total, upTo := uint64(0), map[float64]uint64{}
		for i, bound := range ageBounds {
			total += counts.byAge[i]
			upTo[bound.Seconds()] = total
		}
		metrics <- prometheus.MustNewConstMetric(displays, prometheus.CounterValue, float64(counts.displays))
		metrics <- prometheus.MustNewConstHistogram(ages, total+counts.byAge[len(ageBounds)], counts.ageSeconds, upTo)
	})
}
