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
