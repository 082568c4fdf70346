package tests

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/sales"
	"shelftalker/tests/rig"
)

// realStock is a shop's real stock, of which the site knows only what the till's files say.
type realStock struct {
	wanted  [][]float64 // for each book, the days on which a customer will want it
	usual   []int       // its count after a delivery
	counts  []int
	sold    []int     // since the last file
	arrives []float64 // the day of its next delivery, or 0
	random  *rand.Rand
}

// newRealStock keeps about a fortnight's sales of each book.
func newRealStock(wanted [][]float64, days float64) *realStock {
	s := &realStock{wanted: wanted, arrives: make([]float64, len(wanted)), random: rand.New(rand.NewPCG(1, 1))}
	for _, sales := range wanted {
		s.usual = append(s.usual, max(1, int(14*float64(len(sales))/days)))
	}
	s.counts = slices.Clone(s.usual)
	return s
}

// passUntil sells and restocks. A book is reordered at a quarter of its usual count, and comes in six days on average.
func (s *realStock) passUntil(day float64) {
	s.sold = make([]int, len(s.counts))
	for n := range s.wanted {
		deliver := func(by float64) {
			if s.arrives[n] != 0 && s.arrives[n] <= by {
				s.counts[n] += s.usual[n]
				s.arrives[n] = 0
			}
		}
		for ; len(s.wanted[n]) > 0 && s.wanted[n][0] <= day; s.wanted[n] = s.wanted[n][1:] {
			deliver(s.wanted[n][0])
			s.sold[n] += min(1, s.counts[n])
			s.counts[n] = max(0, s.counts[n]-1)
			if s.counts[n] <= s.usual[n]/4 && s.arrives[n] == 0 {
				s.arrives[n] = s.wanted[n][0] + 1 + 5*s.random.ExpFloat64()
			}
		}
		deliver(day)
	}
}

// awaitEstimate waits for the job that follows an import.
func (s *shop) awaitEstimate() {
	s.t.Helper()
	s.clock.Eventually(s.t, "the sales are estimated", func() bool {
		outlook, err := sales.ReadOutlook(s.app.DB)
		return err == nil && outlook.Version == s.app.Store.StockState().Version
	})
}

// importWeeks imports a file for each of the last weeks. The newest is five days old.
func (s *shop) importWeeks(stock *realStock, weeks int) {
	for week := range weeks {
		stock.passUntil(float64(7 * week))
		written := s.clock.Now().AddDate(0, 0, 7*(week+1-weeks)-5)
		header := http.Header{"Authorization": {"Bearer till"}, "Last-Modified": {written.Format(http.TimeFormat)}}
		s.Send(http.MethodPut, "/stock?force=1", header, []byte(till(stock.counts...))).Is(http.StatusOK)
	}
}

func checkTillEstimates(t *testing.T, stock *realStock, interval, days int) {
	openShop(t, rig.SQLite(t), tillByScript).checkEstimates(stock, 0, interval, days)
}

// checkEstimates imports a file at every interval between two days, and compares what was estimated before each with what it showed.
func (s *shop) checkEstimates(stock *realStock, first, interval, last int) {
	t := s.t
	var expected, soldOut, doubted, doubtedAndSold float64
	for day := first; day <= last; day += interval {
		before := slices.Clone(stock.counts)
		stock.passUntil(float64(day))
		listings, err := sales.ReadListings(s.app.DB, rig.ISBNs(len(before)))
		rig.Check(t, err)
		for n, had := range before {
			if l, known := listings[rig.ISBN(n+1)]; known && l.ProbablySold(had, time.Duration(interval)*config.Day) == had {
				doubted++
				if stock.sold[n] >= had {
					doubtedAndSold++
				}
			}
		}
		s.putFreshStock("?force=1", till(stock.counts...)).Is(http.StatusOK, "Imported")
		imports, err := s.app.Store.Imports(t.Context(), 1, 1)
		rig.Check(t, err)
		if period := imports.Items[0].Report.Sales.Period; period.Expected > 0 {
			expected += period.Expected
			soldOut += float64(period.SoldOut)
		}
		s.awaitEstimate()
		s.clock.Advance(time.Duration(interval) * config.Day)
	}
	t.Logf("a file every %d days: %.0f estimated for %.0f sold out (%.2f×); of %.0f doubted, %.0f had sold all their counted copies", interval, expected, soldOut, expected/soldOut, doubted, doubtedAndSold)
	if !(math.Abs(expected/soldOut-1) <= 0.2) {
		t.Error("the estimate is more than a fifth from the truth")
	}
	if doubtedAndSold < doubted/2-math.Sqrt(doubted) { // by more than two standard deviations
		t.Error("most of the copies that had probably gone were still there")
	}
}

func madeUpSales(perDay float64) [][]float64 {
	random := rand.New(rand.NewPCG(2, 2))
	wanted := make([][]float64, 1000)
	for n := range wanted {
		rate := perDay * math.Exp(1.3*random.NormFloat64())
		for day := random.ExpFloat64() / rate; day < 84; day += random.ExpFloat64() / rate {
			wanted[n] = append(wanted[n], day)
		}
	}
	return wanted
}

func TestTheTillEstimateAgreesWithTheNextFile(t *testing.T) {
	t.Parallel()
	for name, perDay := range map[string]float64{"backlist": 0.005, "busy": 0.05} {
		for interval, days := range map[int]int{1: 21, 7: 84} {
			t.Run(fmt.Sprint(name, interval), func(t *testing.T) {
				checkTillEstimates(t, newRealStock(madeUpSales(perDay), 84), interval, days)
			})
		}
	}
	t.Run("after a pause", func(t *testing.T) {
		stock := newRealStock(madeUpSales(0.05), 84)
		s := openShop(t, rig.SQLite(t), tillByScript)
		s.putFreshStock("", till(stock.counts...))
		s.clock.Advance(40 * config.Day)
		s.checkEstimates(stock, 40, 1, 55)
	})
	t.Run("second-hand", func(t *testing.T) { // nothing that sells comes back
		wanted := madeUpSales(0.003)
		for n := range wanted {
			wanted[n] = wanted[n][:min(1, len(wanted[n]))]
		}
		stock := newRealStock(wanted, 84)
		clear(stock.usual)
		checkTillEstimates(t, stock, 7, 84)
	})
}

func TestTheTillEstimateOnRecordedSales(t *testing.T) {
	t.Parallel()
	file, err := os.Open(filepath.Join(rig.Sample(t, "traces"), "retail-sales.csv"))
	rig.Check(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	rig.Check(t, err)
	var wanted [][]float64
	numbers := map[string]int{}
	for _, row := range rows[1:] {
		minute, err := strconv.ParseFloat(row[0], 64)
		rig.Check(t, err)
		if _, known := numbers[row[1]]; !known {
			numbers[row[1]] = len(wanted)
			wanted = append(wanted, nil)
		}
		wanted[numbers[row[1]]] = append(wanted[numbers[row[1]]], minute/(24*60))
	}
	for interval, days := range map[int]int{1: 90, 7: 364} {
		checkTillEstimates(t, newRealStock(slices.Clone(wanted), 373), interval, days)
	}
}

var tillByScript = settings{"STOCK_TOKEN": "till", "supplier.yaml": "offers: none\n"}
