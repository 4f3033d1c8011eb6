package domain

import (
	"math"
	"slices"
	"testing"
)

// twoTanks joins a refinery, with 20 lots too many, to a terminal that lacks 20.
func twoTanks() *Scenario {
	s := &Scenario{Settings: DefaultSettings(), Products: []Product{{"diesel"}}, Bases: []Base{{Name: "A"}, {Name: "B"}},
		Pipelines: []Pipeline{{Name: "AB", From: "A", To: "B", Availability: new(0.5)}},
		Flowrates: []Flowrate{{"AB", "diesel", 25, 10}},
		Tariffs:   []Tariff{{Link: "AB", Tariff: 2, ReverseTariff: new(3.0)}},
		Balances: []Balance{{Base: "A", Product: "diesel", Production: 2100, OpeningStock: 500, Capacity: 1000},
			{Base: "B", Product: "diesel", Demand: 2100, OpeningStock: 500, Capacity: 1000}}}
	s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = new(10.0), new(2100.0), new(1000.0)
	return s
}

func TestEvaluateGivesTheFiguresWorkedByHand(t *testing.T) {
	network := networkFor(t, twoTanks(), "")
	for _, c := range []struct {
		lots                                     int
		transport, balance, occupation, shortage float64
		valid                                    bool
	}{
		{0, 0, 2 * 10 * 20 * 20, 0, 2 * 1000 * 16, true},
		{18, 3600, 2 * 10 * 2 * 2, 0, 0, true},
		{20, 4000, 0, 2000 - 0.9*2100, 0, true}, // 80 of 84 hours
		{22, 4400, 0, 2200 - 0.9*2100, 0, false},
		{-1, 300, 2 * 10 * 21 * 21, 0, 2 * 1000 * 17, true},
	} {
		p := network.Evaluate([]int{c.lots})
		got := []float64{p.TransportCost, p.BalancePenalty, p.OccupationPenalty, p.ShortagePenalty, p.Objective, p.Stocks[1].Closing}
		want := []float64{c.transport, c.balance, c.occupation, c.shortage, c.transport + c.balance + c.occupation + c.shortage, float64(100*c.lots - 1600)}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) || p.Valid() != c.valid || p.WithinLimits() {
			t.Errorf("%d lots: %v, valid %v; want %v, valid %v", c.lots, got, p.Valid(), want, c.valid)
		}
	}
}

func TestTheLotGridStartsFromTheTanksOwnBalance(t *testing.T) {
	for _, c := range []struct {
		low, high, idle, lot float64
		want                 Range
	}{
		{400, 600, 130, 100, Range{3, 4}},
		{400, 600, 1000, 100, Range{-6, -4}},
		{410, 430, 0, 100, Range{4, 4}}, // no grid point: the nearest
		{470, 490, 0, 100, Range{5, 5}},
		{440, 460, 0, 100, Range{5, 5}}, // the upper on a tie
		{0.1 + 0.2, 0.7, 0, 0.1, Range{3, 7}},
	} {
		if got := inflowRange(c.low, c.high, c.idle, c.lot); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestDefaultWeightsRankThePenaltiesAndFollowTheCurrency(t *testing.T) {
	weightsAt := func(currency float64) (Weights, *Network) {
		s := twoTanks()
		s.Settings = DefaultSettings()
		s.Tariffs[0] = Tariff{Link: "AB", Tariff: 2 * currency}
		network := networkFor(t, s, "")
		return network.Weights, network
	}
	w, network := weightsAt(1)
	lane := network.Lanes[0]
	lastSafetyLot := w.Balance * (2*4 - 1)
	if ladder := []float64{lane.Cost[0], w.Occupation * lane.Load[0], w.Balance, lastSafetyLot, w.Shortage}; !slices.IsSorted(ladder) {
		t.Errorf("a detour, a lot over the limit, a deviation, the last of a safety stock and a shortage cost %v", ladder)
	}
	if small, _ := weightsAt(1e-4); math.Abs(small.Balance/w.Balance-1e-4) > 1e-12 || math.Abs(small.Shortage/w.Shortage-1e-4) > 1e-12 {
		t.Errorf("%+v in one currency, %+v in one 10,000 times larger", w, small)
	}
	if free, _ := weightsAt(0); free.Occupation <= 0 || free.Balance <= 0 {
		t.Errorf("free transport gives %+v", free)
	}
}
