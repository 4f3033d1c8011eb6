package encode

import (
	"cmp"
	"slices"
)

// Order ranks the variables. Every order puts a tank's inventory after its lanes.
type Order string

// The paper's three orders.
const (
	Domain    Order = "domain"     // fewest values first
	Degree    Order = "degree"     // most neighbours first
	SmallTree Order = "small-tree" // for a shallow pseudo-tree
)

// slot is a place in the order: a lane, or else a variable of a tank's group.
type slot struct{ lane, tank int }

// arrange lists the variables, highest first. With lookahead, a tank has one after each of its lanes.
func (o *outline) arrange(order Order, lookahead bool) []slot {
	var turns []slot
	for g, group := range o.groups {
		if group.tank && len(group.lanes) > 0 {
			turns = append(turns, slot{-1, g})
		}
	}
	if order == SmallTree {
		for _, lane := range o.smallTree() {
			turns = append(turns, slot{lane: lane})
		}
	} else {
		for lane := range o.lanes {
			turns = append(turns, slot{lane: lane})
		}
		slices.SortStableFunc(turns, func(a, b slot) int { return cmp.Compare(o.rank(order, a), o.rank(order, b)) })
	}
	// A tank whose turn comes too soon waits for its last lane.
	var arranged []slot
	placed, due := make([]int, len(o.groups)), make([]bool, len(o.groups))
	for _, turn := range turns {
		if turn.lane < 0 {
			if due[turn.tank] = true; !lookahead && placed[turn.tank] == len(o.groups[turn.tank].lanes) {
				arranged = append(arranged, turn)
			}
			continue
		}
		arranged = append(arranged, turn)
		for _, tank := range o.lanes[turn.lane].tanks {
			if placed[tank]++; lookahead || due[tank] && placed[tank] == len(o.groups[tank].lanes) {
				arranged = append(arranged, slot{-1, tank})
			}
		}
	}
	return arranged
}

func (o *outline) rank(order Order, s slot) int {
	switch {
	case order == Domain && s.lane < 0:
		return o.groups[s.tank].size
	case order == Domain:
		return o.lanes[s.lane].size
	case s.lane < 0:
		return -len(o.groups[s.tank].lanes)
	}
	return -len(o.neighbours(s.lane)) - len(o.lanes[s.lane].tanks)
}

// neighbours are the other lanes that share a link or a tank with one, ascending.
func (o *outline) neighbours(lane int) []int {
	var all []int
	for _, g := range o.lanes[lane].groups() {
		all = append(all, o.groups[g].lanes...)
	}
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(other int) bool { return other == lane })
}

// denseCore is the number of neighbours from which elimination costs much and gains nothing: the
// lanes left will form one branch anyway.
const denseCore = 40

// smallTree builds a pseudo-tree from its leaves. It removes, each time, a lane for which the
// height of the tree below it plus its neighbours, who must all be above it, is least; the larger
// domain goes lower on a tie. Lanes come out branch by branch, so tanks close early in a chain too.
func (o *outline) smallTree() []int {
	count := len(o.lanes)
	around, height, gone := make([][]int, count), make([]int, count), make([]bool, count)
	byDepth := make([][]int, count+1) // lanes by the depth that they force; may hold stale entries
	depth := func(lane int) int { return min(height[lane]+len(around[lane]), count) }
	for lane := range count {
		around[lane] = o.neighbours(lane)
		byDepth[depth(lane)] = append(byDepth[depth(lane)], lane)
	}
	var removed []int
	for level := 0; level <= count; level++ {
		candidates := byDepth[level]
		byDepth[level] = nil
		slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(o.lanes[b].size, o.lanes[a].size) })
		for _, lane := range candidates {
			if gone[lane] || depth(lane) > level || len(around[lane]) > denseCore {
				continue
			}
			gone[lane], removed = true, append(removed, lane)
			for _, other := range around[lane] {
				joined := slices.Concat(around[other], around[lane])
				slices.Sort(joined)
				around[other] = slices.DeleteFunc(slices.Compact(joined), func(n int) bool { return n == lane || n == other })
				height[other] = max(height[other], height[lane]+1)
				at := max(depth(other), level)
				byDepth[at] = append(byDepth[at], other)
			}
		}
		if len(byDepth[level]) > 0 {
			level--
		}
	}
	return o.branchByBranch(removed, gone, around)
}

// branchByBranch lists the dense core, and then the tree of removed lanes from its roots, depth first.
func (o *outline) branchByBranch(removed []int, gone []bool, above [][]int) []int {
	var order, pending []int
	position := make([]int, len(gone))
	for lane := range gone {
		if position[lane] = len(gone); !gone[lane] {
			order = append(order, lane)
		}
	}
	for i, lane := range removed {
		position[lane] = i
	}
	children := make([][]int, len(gone))
	for i := len(removed) - 1; i >= 0; i-- {
		lane, parent := removed[i], -1
		if len(above[lane]) > 0 {
			parent = slices.MinFunc(above[lane], func(a, b int) int { return cmp.Compare(position[a], position[b]) })
		}
		if parent >= 0 && gone[parent] {
			children[parent] = append(children[parent], lane)
		} else {
			pending = append(pending, lane)
		}
	}
	for len(pending) > 0 {
		lane := pending[len(pending)-1]
		order, pending = append(order, lane), append(pending[:len(pending)-1], children[lane]...)
	}
	return order
}
