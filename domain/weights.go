package domain

import (
	"cmp"
	"math"
	"slices"
)

// Weights turn penalties into money.
type Weights struct {
	Balance    float64 // per squared lot outside a band
	Occupation float64 // per unit of occupation above the limit
	Shortage   float64 // per lot below empty or above full
}

// rankStep is how many times dearer a penalty is than the worst cost of the rank below it.
const rankStep = 100

// weights takes those that the settings give, and scales the others so that, in any currency,
// tanks stay between empty and full first, then in their bands, then links stay under the
// limit, and only then does cost count.
func (n *Network) weights() Weights {
	s := n.Scenario.Settings
	if s.BalanceWeight != nil && s.OccupationWeight != nil && s.ShortageWeight != nil {
		return Weights{*s.BalanceWeight, *s.OccupationWeight, *s.ShortageWeight}
	}
	detour := n.worstRoute(func(l *Lane) float64 { return max(l.Cost[0], l.Cost[1]) })
	if detour == 0 {
		detour = s.Lot // free transport still needs penalties that count
	}
	// One more lot can take every link of its route over the limit, each by its own load.
	overbooking := n.worstRoute(func(l *Lane) float64 { return min(max(l.Load[0], l.Load[1]), 1-s.OccupationLimit) })

	var w Weights
	w.Occupation = rankStep * detour / n.lightestLoad()
	if s.BalanceWeight != nil && overbooking > 0 {
		w.Occupation = min(w.Occupation, *s.BalanceWeight/(2*overbooking))
	}
	w.Occupation = valueOr(s.OccupationWeight, twoDigits(w.Occupation))
	w.Balance = valueOr(s.BalanceWeight, twoDigits(max(rankStep*detour, 2*w.Occupation*overbooking)))
	// The last lot of a safety stock d lots deep costs about 2d times the balance weight.
	lastSafetyLot := 2 * float64(n.deepestSafetyStock()+1)
	w.Shortage = valueOr(s.ShortageWeight, twoDigits(max(w.Balance, rankStep*detour)*max(rankStep, 2*lastSafetyLot)))
	return w
}

// worstRoute bounds the sum of a measure along any route. A route repeats no base, so it is a
// forest, and weighs no more than the heaviest spanning forest. The sea counts as a base that a
// route may meet twice.
func (n *Network) worstRoute(measure func(*Lane) float64) float64 {
	type edge struct {
		from, to int
		weight   float64
	}
	var pipelines []edge
	pier := 0.0
	for _, link := range n.Links {
		weight := 0.0
		for i := link.First; i < link.End; i++ {
			weight = max(weight, measure(&n.Lanes[i]))
		}
		if link.From == Sea {
			pier = max(pier, weight)
		} else {
			pipelines = append(pipelines, edge{link.From, link.To, weight})
		}
	}
	slices.SortFunc(pipelines, func(a, b edge) int { return cmp.Compare(b.weight, a.weight) })
	group := make([]int, len(n.Scenario.Bases))
	for i := range group {
		group[i] = i
	}
	find := func(i int) int {
		for group[i] != i {
			group[i] = group[group[i]]
			i = group[i]
		}
		return i
	}
	total := 2 * pier
	for _, e := range pipelines {
		if from, to := find(e.from), find(e.to); from != to {
			group[from] = to
			total += e.weight
		}
	}
	return total
}

// lightestLoad is the least occupation that one lot adds anywhere. A link so large that all the
// product there is to move could not fill it counts as just that large.
func (n *Network) lightestLoad() float64 {
	lightest, toMove := 1.0, 1.0
	for _, lane := range n.Lanes {
		toMove += float64(lane.Allowed.Distance(0))
		for _, load := range lane.Load {
			if load > 0 {
				lightest = min(lightest, load)
			}
		}
	}
	for _, tank := range n.Tanks {
		toMove += float64(tank.Band.Distance(0))
	}
	return max(lightest, 1/(2*toMove))
}

// deepestSafetyStock is the most lots between any band and its tank's bottom or top.
func (n *Network) deepestSafetyStock() int {
	deepest := 0
	for _, t := range n.Tanks {
		deepest = max(deepest, t.Band.Low-t.Physical.Low, t.Physical.High-t.Band.High)
	}
	return deepest
}

// twoDigits rounds up to two significant digits, so that reports show a figure one can retype.
func twoDigits(x float64) float64 {
	if x <= 0 {
		return 0
	}
	exponent := int(math.Floor(math.Log10(x))) - 1
	digits := math.Ceil(x/math.Pow10(exponent) - 1e-9)
	if exponent < 0 {
		return digits / math.Pow10(-exponent)
	}
	return digits * math.Pow10(exponent)
}
