package model

import (
	"container/heap"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/model/internal/part"
	"github.com/pipeplan/pipeplan/model/internal/prices"
)

const (
	// A branch is split after branchRounds, or once its doubt is branchDoubt of what its bound lacks.
	branchRounds = 600
	branchDoubt  = 0.5
	planEvery    = 4 // branches between tries at a plan

	// The algorithm gets a branch once it is this small, and for this many cycles.
	leafBits   = 10
	leafCycles = 500
)

// openLanes limits the lanes, summed over the branches that wait their turn: some 30 bytes each.
// Past it, the tree is searched depth first, which needs no more.
const openLanes = 4e6

// tree proves a plan where prices alone cannot. A link with a fractional flow splits that lane's
// range in two, and the agents price each half again, from where they stood. Every process holds the
// same tree, with the ranges of its own lanes.
type tree struct {
	*run
	next    *branch   // the nearer half of the last split
	waiting branches  // lowest bound first
	deep    []*branch // those that did not fit, newest last
	history []splitHistory
	visited int64
}

// branch is a box of plans not yet ruled out.
type branch struct {
	box   part.Box
	from  prices.Point
	bound float64

	lane  int     // the one that was split to make it, if that is ours; else −1
	way   int     // 0 for the lower half, 1 for the upper
	moved float64 // how far the half is from that lane's relaxed flow
}

func (r *run) newTree() *tree {
	m := r.market
	return &tree{run: r, history: make([]splitHistory, r.part.OwnLanes),
		next: &branch{box: m.Box, from: m.Clone(), bound: r.LowerBound, lane: -1}}
}

// grow explores branches until the run has done the given work.
func (t *tree) grow(work int64) {
	for t.work < work && !t.over() {
		b := t.next
		if last := len(t.deep) - 1; b == nil && last >= 0 {
			b, t.deep = t.deep[last], t.deep[:last]
		} else if b == nil {
			b = heap.Pop(&t.waiting).(*branch)
		}
		var far *branch
		if t.next, far = t.explore(b); far != nil && len(t.waiting)*t.part.AllLanes < openLanes {
			heap.Push(&t.waiting, far)
		} else if far != nil {
			t.deep = append(t.deep, far)
		}
		// What was ruled out costs the cutoff at least, and next has the bound of its other half.
		bound := t.cutoff()
		if len(t.waiting) > 0 {
			bound = min(bound, t.waiting[0].bound)
		}
		if len(t.deep) > 0 {
			bound = min(bound, t.deep[0].bound)
		}
		t.prove(bound, StepBranching)
	}
}

// explore prices a branch, and either rules it out or splits it.
func (t *tree) explore(b *branch) (near, far *branch) {
	m := t.market
	if b.bound >= t.cutoff() {
		return nil, nil
	}
	t.Preprocessing.Branches++
	t.visited++
	m.Resume(b.from, b.box)
	best := t.converge(branchRounds, func(bound float64) float64 { return branchDoubt * (t.cutoff() - bound) })
	bound, left := m.Narrow(best, t.cutoff(), leafBits)
	if b.lane >= 0 {
		t.history[b.lane].note(b.way, max(0, min(bound, t.cutoff())-b.bound)/max(b.moved, 0.05))
	}
	if left.Empty {
		return nil, nil
	}
	if t.visited%planEvery == 0 {
		t.reroute(slices.Clone(m.Flows), m.Prices, StepBranching)
	}
	if left.Lanes == 0 {
		if flows := slices.Clone(m.Box.Low); t.offer(flows, StepBranching) {
			t.reroute(flows, m.Prices, StepRerouting)
		}
		return nil, nil
	}
	if left.Bits <= leafBits {
		searched, _ := t.searchBox(best, leafCycles)
		bound = max(bound, searched)
	}
	if bound = max(bound, b.bound); bound >= t.cutoff() {
		return nil, nil
	}
	return t.split(bound)
}

// split halves the market's box at the lane whose link expects the bound to rise most.
func (t *tree) split(bound float64) (near, far *branch) {
	m := t.market
	point := m.Clone()
	halves := [2]*branch{{box: m.Box, from: point, bound: bound, lane: -1}, {box: m.Box.Clone(), from: point, bound: bound, lane: -1, way: 1}}
	lane, score := t.bestSplit(t.cutoff() - bound)
	var flow, at float64
	if lane >= 0 {
		flow = m.Box.Clamp(lane, m.Flows[lane])
		at = min(math.Floor(flow), m.Box.High[lane]-1)
	}
	winner, nearer := t.elect(score, math.Round(flow-at), 2)
	if winner == t.part.Self() {
		halves[0].box.High[lane], halves[1].box.Low[lane] = at, at+1
		halves[0].lane, halves[1].lane = lane, lane
		halves[0].moved, halves[1].moved = flow-at, at+1-flow
	}
	return halves[nearer], halves[1-nearer]
}

// elect finds the process with the highest score, and its choice among some.
func (r *run) elect(score, choice float64, choices int) (winner, chosen int) {
	bids := r.part.Gather([]float64{score, choice})
	for process, bid := range bids {
		if len(bid) != 2 || bid[1] < 0 || bid[1] >= float64(choices) {
			r.part.Malformed(process)
		}
		if bid[0] > bids[winner][0] {
			winner = process
		}
	}
	return winner, int(bids[winner][1])
}

type branches []*branch

func (h branches) Len() int           { return len(h) }
func (h branches) Less(i, j int) bool { return h[i].bound < h[j].bound }
func (h branches) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *branches) Push(b any)        { *h = append(*h, b.(*branch)) }
func (h *branches) Pop() any {
	last := len(*h) - 1
	b := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return b
}
