package part

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

func TestKnapsackAgreesWithTryingEveryChoice(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	oneOf := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	var k Knapsack
	for trial := range 3000 {
		p := &Part{Limit: oneOf(0.9, 0.5, 1), Weights: domain.Weights{Occupation: oneOf(0, 20, 300)}}
		var low, high, earns []float64
		for range 1 + r.IntN(4) {
			// Few distinct figures, so that lanes tie and outdo each other.
			p.Lanes = append(p.Lanes, Lane{Cost: [2]float64{oneOf(0, 1), oneOf(1, 2)}, Load: [2]float64{oneOf(0.11, 0.13, 0.17), oneOf(0.13, 0.21)}})
			from := oneOf(-4, -2, 0, 0, 1)
			low, high, earns = append(low, from), append(high, from+oneOf(0, 1, 4, 7)), append(earns, oneOf(-9, -3, 0, 4, 4, 5, 9))
		}
		priced := func(lots []float64) float64 {
			total := p.OccupationPenalty(p.Occupation(Link{0, len(lots)}, lots))
			for i, q := range lots {
				total += p.Lanes[i].Transport(q) - earns[i]*q
			}
			return total
		}
		lots, want := make([]float64, len(low)), math.Inf(1)
		var try func(lane int)
		try = func(lane int) {
			if lane == len(lots) {
				want = min(want, priced(lots))
				return
			}
			for lots[lane] = low[lane]; lots[lane] <= high[lane]; lots[lane]++ {
				try(lane + 1)
			}
		}
		try(0)
		pose := func() float64 { return k.Pose(p, p.Lanes, low, high, earns, make([]float64, len(low))) }
		if got := pose() - k.Whole(1000); math.Abs(got-want) > 1e-9 || math.Abs(priced(k.Lots)-want) > 1e-9 {
			t.Fatalf("trial %d: the minimum is %v, not %v at %v", trial, want, got, k.Lots)
		}
		if relaxed, hurried := pose()-k.Relaxed(), pose()-k.Whole(2); relaxed > hurried+1e-9 || hurried > want+1e-9 {
			t.Fatalf("trial %d: %v relaxed and %v in a hurry do not bound %v", trial, relaxed, hurried, want)
		}
	}
}

func TestBestInflowMinimisesThePricedPenalty(t *testing.T) {
	tank := Tank{Low: 2, High: 4, Empty: -1, Full: 5}
	for _, weights := range []domain.Weights{{Balance: 3, Shortage: 20}, {Balance: 3}, {Shortage: 20}} {
		p := &Part{Weights: weights}
		for price := -min(90, p.PriceCap()); price <= min(90, p.PriceCap()); price++ {
			priced := func(inflow float64) float64 { return p.Penalty(&tank, inflow) + price*inflow }
			if best := p.BestInflow(&tank, price); priced(best-1) < priced(best) || priced(best+1) < priced(best) {
				t.Errorf("%+v at %v: %v is not best", weights, price, best)
			}
		}
	}
}
