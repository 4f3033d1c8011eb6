package lp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/pipeplan/pipeplan/domain"
)

// How deep a tank's segments must go.
//
// Give each tank any price per lot. Every plan's objective is then a lower bound, the sum of each
// tank's and link's priced minimum, plus a remainder for each of them that is never negative. The
// file's optimum costs no more than a known plan does, so there no tank's remainder exceeds
// slack = plan − bound. Segments therefore stop where one more lot, at the last one's slope, would
// leave a remainder above the slack: the file is exact wherever its optimum can lie.

// A segment is a stretch of lots outside a band that all cost the same.
type segment struct{ slope, length float64 }

// side is one tank's penalty on one side of its band.
type side struct {
	weights domain.Weights
	margin  int     // lots between the band and empty, or full
	reach   int     // the most lots outside the band that the lanes allow
	gain    float64 // what the price pays for each lot outside
	edge    float64 // the priced cost of ending on the band's edge
}

// slope is the penalty for the lot-th lot outside the band.
func (s side) slope(lot int) float64 {
	slope := s.weights.Balance * float64(2*lot-1)
	if lot > s.margin {
		slope += s.weights.Shortage
	}
	return slope
}

func (s side) priced(lots int) float64 {
	d := float64(lots)
	return s.edge + s.weights.Balance*d*d + s.weights.Shortage*float64(max(lots-s.margin, 0)) - s.gain*d
}

// cheapest is the number of lots outside the band with the least priced cost.
func (s side) cheapest() int {
	return sort.Search(s.reach, func(lots int) bool { return s.slope(lots+1) >= s.gain })
}

// depth is the fewest unit segments past which the priced cost stays above ceiling.
func (s side) depth(ceiling float64) int {
	first := min(s.cheapest()+1, s.reach)
	return first + sort.Search(s.reach-first, func(i int) bool {
		return s.priced(first+i)+s.slope(first+i)-s.gain > ceiling
	})
}

func (s side) segments(depth int) []segment {
	var segments []segment
	if s.weights.Balance > 0 {
		for lot := 1; lot < depth; lot++ {
			segments = append(segments, segment{s.slope(lot), 1})
		}
	} else if s.margin > 0 && s.margin < depth {
		segments = append(segments, segment{0, float64(s.margin)})
	}
	if depth > 0 {
		segments = append(segments, segment{s.slope(depth), math.Inf(1)})
	}
	return segments
}

// pricing is the tanks' sides, below then above, and the lower bound, at some prices.
type pricing struct {
	sides [][2]side
	least []float64 // by tank
	bound float64
	size  float64 // of the terms in bound, which limits its rounding error
}

func price(n *domain.Network, marginalCosts []float64) pricing {
	prices := make([]float64, len(n.Tanks))
	for i, cost := range marginalCosts {
		prices[i] = cost * n.Scenario.Settings.Lot
	}
	reach := make([]domain.Range, len(n.Tanks))
	for _, lane := range n.Lanes {
		reach[lane.To].Low += lane.Allowed.Low
		reach[lane.To].High += lane.Allowed.High
		if lane.From != domain.Sea {
			reach[lane.From].Low -= lane.Allowed.High
			reach[lane.From].High -= lane.Allowed.Low
		}
	}
	var p pricing
	for i, t := range n.Tanks {
		below := side{n.Weights, t.Band.Low - t.Physical.Low, max(t.Band.Low-reach[i].Low, 0), prices[i], prices[i] * float64(t.Band.Low)}
		above := side{n.Weights, t.Physical.High - t.Band.High, max(reach[i].High-t.Band.High, 0), -prices[i], prices[i] * float64(t.Band.High)}
		least := min(below.priced(below.cheapest()), above.priced(above.cheapest()))
		p.sides, p.least = append(p.sides, [2]side{below, above}), append(p.least, least)
		p.bound, p.size = p.bound+least, p.size+math.Abs(least)
	}
	for _, link := range n.Links {
		least := linkMinimum(n, link, prices)
		p.bound, p.size = p.bound+least, p.size+math.Abs(least)
	}
	return p
}

// linkMinimum is a link's least priced cost if lots could be split: it sells its hours to the
// lanes that earn most for them.
func linkMinimum(n *domain.Network, link domain.Link, prices []float64) float64 {
	type offer struct{ earning, occupation float64 } // earning is per unit of occupation
	var offers []offer
	least, used := 0.0, 0.0
	for _, lane := range n.Lanes[link.First:link.End] {
		rise := prices[lane.To]
		if lane.From != domain.Sea {
			rise -= prices[lane.From]
		}
		forced := lane.Allowed.Clamp(0)
		least += lane.TransportCost(forced) - rise*float64(forced)
		used += lane.Occupation(forced)
		for way, room := range []int{lane.Allowed.High - forced, forced - lane.Allowed.Low} {
			if earning := [2]float64{rise, -rise}[way] - lane.Cost[way]; room > 0 && earning > 0 {
				offers = append(offers, offer{earning / lane.Load[way], float64(room) * lane.Load[way]})
			}
		}
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(b.earning, a.earning) })
	limit := n.Scenario.Settings.OccupationLimit
	for _, o := range offers {
		worthFilling := limit
		if o.earning > n.Weights.Occupation {
			worthFilling = 1
		}
		taken := max(min(o.occupation, worthFilling-used), 0)
		least -= o.earning * taken
		used += taken
	}
	return least + n.Weights.Occupation*max(used-limit, 0)
}

// penaltiesOf gives each tank's segments, below its band and then above.
func penaltiesOf(plan *domain.Plan, marginalCosts []float64) ([][2][]segment, error) {
	n := plan.Network
	p := price(n, nil)
	if better := price(n, marginalCosts); better.bound > p.bound {
		p = better
	}
	const rounding = 1e-9
	slack := plan.Objective - p.bound + rounding*(p.size+plan.Objective)

	penalties, total := make([][2][]segment, len(n.Tanks)), 0
	for i, sides := range p.sides {
		for j, s := range sides {
			depth := s.depth(p.least[i] + slack)
			if total += depth; total > mostSegments && n.Weights.Balance > 0 {
				return nil, fmt.Errorf("the tanks' penalties need more than %d variables; a larger lot makes the model smaller", mostSegments)
			}
			penalties[i][j] = s.segments(depth)
		}
	}
	return penalties, nil
}
