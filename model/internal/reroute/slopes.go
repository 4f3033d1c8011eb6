package reroute

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// roundingShare is the share of a figure that may be rounding, and so is no reason to move a lot.
const roundingShare = 1e-13

// toll is a lane's cost while the link's other lanes are held. Pairs are forward, then reverse.
type toll struct {
	low, high float64
	free      [2]float64 // lots that stay under the limit; −1 if the others are over it already
	under     [2]float64 // the cost of each of those
	across    [2]float64 // of the lot that crosses the limit
	over      [2]float64 // of each one after
}

func (r *Router) tollBesideOthers(lane int) toll {
	p, own := r.part, &r.part.Lanes[lane]
	link, others := p.Links[own.Link], 0.0
	for i := link.First; i < link.End; i++ {
		if i != lane {
			others += p.Lanes[i].Occupation(r.flows[i])
		}
	}
	t := toll{low: r.whole.Low[lane], high: r.whole.High[lane], under: own.Cost}
	var most [2]float64
	for way, load := range own.Load {
		if load == 0 {
			continue
		}
		most[way] = math.Floor((1 - others + part.Slack/2) / load)
		t.free[way] = max(-1, math.Floor((p.Limit-others+part.Slack/2)/load))
		t.across[way] = own.Cost[way] + p.Weights.Occupation*min(load, others+(t.free[way]+1)*load-p.Limit)
		t.over[way] = own.Cost[way] + p.Weights.Occupation*load
	}
	t.low, t.high = min(max(t.low, -most[1]), r.flows[lane]), max(min(t.high, most[0]), r.flows[lane])
	return t
}

// flatToll charges a lane for its hours, in place of any limit.
func flatToll(lane *part.Lane, hourPrice float64) toll {
	var t toll
	for way := range 2 {
		t.free[way], t.under[way] = math.Inf(1), lane.Cost[way]+hourPrice*lane.Load[way]
	}
	return t
}

func (t *toll) total(flow float64) float64 {
	way, lots := part.Way(flow), math.Abs(flow)
	switch free := t.free[way]; {
	case free < 0:
		return lots * t.over[way]
	case lots > free:
		return free*t.under[way] + t.across[way] + (lots-free-1)*t.over[way]
	}
	return lots * t.under[way]
}

// slope is what one more lot in a direction, +1 or −1, costs, and for how many lots that holds.
// Where the lane can go no further, that is none.
func (t *toll) slope(flow, direction float64) (cost, run float64) {
	if run = t.high - flow; direction < 0 {
		run = flow - t.low
	}
	lots := math.Abs(flow)
	if flow*direction >= 0 {
		switch way := part.Way(direction); {
		case lots < t.free[way]:
			return t.under[way], min(run, t.free[way]-lots)
		case lots == t.free[way]:
			return t.across[way], min(run, 1)
		default:
			return t.over[way], run
		}
	}
	switch way := part.Way(flow); {
	case lots <= t.free[way]:
		return -t.under[way], min(run, lots)
	case lots == t.free[way]+1:
		return -t.across[way], min(run, 1)
	default:
		return -t.over[way], min(run, lots-t.free[way]-1)
	}
}

// tankSlope is what a tank pays to change its intake by one lot, +1 or −1, and for how many that holds.
func (r *Router) tankSlope(tank int32, direction float64) (cost, run float64) {
	t, intake := &r.part.Tanks[tank], r.intake[tank]
	// Mirrored, so that the move is upwards.
	low, high, below, above := t.Low, t.High, t.Low-t.Empty, t.Full-t.High
	if direction < 0 {
		intake, low, high, below, above = -intake, -high, -low, above, below
	}
	switch {
	case intake >= high:
		cost, _, end := r.piece(intake-high, above)
		return cost, end - (intake - high)
	case intake < low:
		cost, start, _ := r.piece(low-intake-1, below)
		return -cost, low - intake - start
	}
	return 0, high - intake
}

// piece is the stretch of equal cost per lot that holds the lot after a given deviation.
func (r *Router) piece(deviation, depth float64) (cost, start, end float64) {
	weights := &r.part.Weights
	if start, end = 0, math.Inf(1); weights.Balance > 0 {
		if start = deviation; r.grain > 1 {
			start = math.Floor(deviation/r.grain) * r.grain
		}
		end = start + r.grain
		cost = weights.Balance * (start + end)
	}
	if deviation < depth {
		return cost, start, min(end, depth)
	}
	return cost + weights.Shortage, max(start, depth), end
}

// gains reports whether a cost, with the prices that go with it, is truly below zero.
func gains(cost, paid, received float64) bool {
	return cost+paid-received < -roundingShare*(math.Abs(cost)+math.Abs(paid)+math.Abs(received))
}

// reduced is a cost with the prices that go with it: never negative, and zero if it is only rounding.
func reduced(cost, paid, received float64) float64 {
	if net := cost + paid - received; net > roundingShare/16*(math.Abs(cost)+math.Abs(paid)+math.Abs(received)) {
		return net
	}
	return 0
}
