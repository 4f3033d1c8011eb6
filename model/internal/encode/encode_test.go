package encode

import (
	"slices"
	"testing"
)

// The first five are the paper's examples, in its section on heuristics.
func TestValueOrders(t *testing.T) {
	for _, c := range []struct {
		alternating bool
		centre      float64
		want        []float64
	}{
		{true, 0, []float64{0, 1, -1, 2, -2, 3, -3, 4, 5}},
		{true, 2, []float64{6, 7, 8, 9}},
		{true, 7, []float64{7, 8, 6, 9}},
		{true, 8, []float64{8, 9, 7, 6}},
		{true, 12, []float64{9, 8, 7, 6}},
		{true, 0, []float64{0, 1, -1, -2, -3}},
		{false, 0, []float64{-3, -2, -1, 0, 1}},
	} {
		e := Encoding{Choices: Choices{Alternating: c.alternating}}
		var got []float64
		for i := range c.want {
			got = append(got, e.valueAt(i, slices.Min(c.want), slices.Max(c.want), c.centre))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

// path is one product along a row of tanks, with a link for each lane.
func path(sizes ...int) *outline {
	o := &outline{groups: make([]group, 2*len(sizes)+1)}
	for i, size := range sizes {
		o.lanes = append(o.lanes, openLane{size: size, link: len(sizes) + 1 + i, tanks: []int{i, i + 1}})
		for _, g := range o.lanes[i].groups() {
			o.groups[g] = group{tank: g <= len(sizes), size: 1, lanes: append(o.groups[g].lanes, i)}
		}
	}
	return o
}

func TestVariableOrders(t *testing.T) {
	for order, first := range map[Order][]int{Domain: {6}, Degree: {1}, SmallTree: {2, 3, 4}} {
		o := path(9, 8, 7, 6, 5, 4, 3)
		slots := o.arrange(order, false)
		if !slices.Contains(first, slots[0].lane) || len(slots) != 7+8 {
			t.Errorf("%s: %v", order, slots)
		}
		for at, s := range slots {
			if s.lane < 0 && slices.ContainsFunc(slots[at:], func(later slot) bool { return slices.Contains(o.groups[s.tank].lanes, later.lane) }) {
				t.Errorf("%s: tank %d comes before one of its lanes in %v", order, s.tank, slots)
			}
		}
	}
}
