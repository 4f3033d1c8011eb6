package model

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/model/internal/prices"
)

const (
	// Rounds end when their doubt, as a share of the bound, is within the gap. But they go on to
	// explainingDoubt where penalties are priced, and never beyond finestDoubt: sharpening and search
	// take it from there.
	// The first plan is tried sooner, at earlyDoubt times the gap.
	explainingDoubt = 1e-5
	finestDoubt     = 1e-7
	earlyDoubt      = 4
	// stageRounds is the most that run before a plan is made from them.
	stageRounds = 3000

	// The algorithm gets what prices leave once that is this small, and for this many cycles.
	searchBits   = 24
	searchCycles = 5000
)

// planWithPrices is the default method. Each stage runs only if those before left too wide a gap.
func (r *run) planWithPrices() {
	r.aimHigh()
	r.market = prices.Open(r.part)
	best := r.planFirst()
	r.Preprocessing.FirstPlan, r.Preprocessing.LowerBound = r.Objective, r.LowerBound
	if !r.over() {
		r.searchWhatIsLeft(best)
	}
	if !r.over() {
		r.priceWholeLots()
	}
	if !r.over() {
		r.closeGap()
	}
}

// planFirst finds prices, their bound and a first plan. It returns the prices that proved most.
func (r *run) planFirst() []float64 {
	m := r.market
	settle := func(doubt float64) []float64 {
		return r.converge(max(stageRounds-m.Rounds, 1), func(bound float64) float64 { return max(doubt, finestDoubt) * bound })
	}
	plan := func(prices []float64) {
		if !r.finished() {
			r.prove(m.Bound(prices), StepPrices)
		}
		if !r.finished() {
			r.reroute(slices.Clone(m.Flows), m.Prices, StepFirstPlan)
		}
	}
	best := settle(earlyDoubt * r.gap)
	penalised := r.penaltiesPriced(best)
	// A wide gap is met long before the price of a penalty has climbed to its true height, and a
	// report's estimates would be far off. Where rounds are cheap, they go on regardless.
	switch {
	case r.gap == 0 || r.part.Stopped():
	case r.small():
		best = settle(0)
	case penalised:
		best = settle(min(r.gap, explainingDoubt))
	default:
		// With a plan in hand, the rounds can end the moment that their bound is enough.
		if plan(best); r.over() {
			r.estimate(best, best)
			return best
		}
		best = settle(r.gap)
	}
	plan(best)
	// Rounds settle the dearest prices first. Beside penalties, the cheap ones may still be far off.
	if !r.small() && (r.finished() && !penalised || r.part.Stopped()) {
		r.estimate(best, best)
		return best
	}
	sharp := slices.Clone(best)
	r.router.Sharpen(slices.Clone(r.flows), sharp, m.Box, m.HourPrice)
	r.estimate(sharp, r.router.Marginals())
	if bound := m.Bound(sharp); bound > r.LowerBound {
		r.prove(bound, StepPrices)
		best = sharp
	}
	return best
}

func (r *run) penaltiesPriced(prices []float64) bool {
	found := 0.0
	if slices.ContainsFunc(prices, func(price float64) bool { return math.Abs(price) > r.part.Weights.Balance/2 }) {
		found = 1
	}
	return r.part.Sum(found) > 0
}

// searchWhatIsLeft drops the values that the prices rule out, and hands the rest to the algorithm.
func (r *run) searchWhatIsLeft(prices []float64) {
	cutoff, bits := r.cutoff(), float64(searchBits)
	if !r.part.Alone() {
		bits /= 2 // each of its steps may cross the wire
	}
	switch _, left := r.market.Narrow(prices, cutoff, bits); {
	case left.Empty:
		r.prove(cutoff, StepPrices)
	case left.Bits <= bits:
		r.prove(r.searchBox(prices, searchCycles))
	}
}

// priceWholeLots goes on with the rounds, now with full links keeping to whole lots.
func (r *run) priceWholeLots() {
	m := r.market
	m.WholeLots = true
	// A tenth of the gap that is left is as near as it pays to get.
	best := r.converge(stageRounds, func(bound float64) float64 { return (r.Objective - bound) / 10 })
	// The box holds every plan below the cutoff, and says nothing of the others.
	bound := min(m.Bound(best), r.cutoff())
	r.prove(bound, StepPrices)
	if !r.finished() {
		r.reroute(slices.Clone(m.Flows), m.Prices, StepFirstPlan)
	}
	r.Preprocessing.LowerBound = max(r.Preprocessing.LowerBound, bound)
}

// converge runs price rounds until they reach the cutoff, or their doubt is no more than is allowed
// at the bound that they have reached. It returns the best prices.
func (r *run) converge(rounds int64, allowed func(bound float64) float64) []float64 {
	m := r.market
	best, likely := slices.Clone(m.Prices), math.Inf(-1)
	for last := m.Rounds + rounds; m.Rounds < last; {
		before := m.Rounds
		reading := m.Advance()
		r.charge(m.Rounds - before)
		if reading.Likely > likely {
			likely = reading.Likely
			copy(best, m.Prices)
		}
		if math.IsInf(r.Objective, 1) {
			r.prove(reading.Bound, StepPrices)
		}
		if likely >= r.cutoff() || reading.Likely+reading.Doubt-likely <= allowed(likely) || r.part.Stopped() {
			break
		}
	}
	return best
}

// reroute rounds flows, improves them from the given prices, and offers the plan.
func (r *run) reroute(flows, prices []float64, step Step) bool {
	r.router.Round(flows)
	r.router.Improve(flows, slices.Clone(prices), r.random.IntN(max(1, len(r.part.Network.Scenario.Products))))
	return r.offer(flows, step)
}

// sliceWork is how long branching and the neighbourhoods each go on before the other has a turn.
const sliceWork = 1e6

// closeGap takes turns at branching, which can prove, and at neighbourhoods, which find plans
// sooner on a large network. Whichever of the two is paying gets more of the work.
func (r *run) closeGap() {
	tree, around := r.newTree(), r.newNeighbourhoods()
	for share, slice := int64(2), int64(sliceWork); !r.over() && !r.stalled(); {
		if before := r.Objective; r.part.AllLanes > 2*firstNeighbourhood {
			if around.visit(r.work + share*slice/2); r.Objective < before {
				share = min(2*share, 16)
			} else {
				share = max(share/2, 1)
			}
		}
		start := r.work
		tree.grow(r.work + sliceWork)
		slice = max(sliceWork, r.work-start)
	}
}
