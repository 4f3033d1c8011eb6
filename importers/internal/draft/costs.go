package draft

import (
	"encoding/binary"
	"math"
)

const (
	maxTableCells = 1 << 20 // in one table that is computed
	maxCells      = 1 << 25 // in all tables: 256 MB
)

// Costs is a cost function that several constraints may share.
type Costs struct {
	Of   func(values []int) float64
	Best *float64 // as in dcop.Constraint
	Hard bool     // likewise
}

// Combinations is how many ways there are to give values to variables of these sizes.
func Combinations(sizes []int) float64 {
	count := 1.0
	for _, size := range sizes {
		count *= float64(size)
	}
	return count
}

// Fits reports whether there is room and time to tabulate a function that takes so many steps.
// It leaves half of the work to functions that have to be tabulated.
func (b *Builder) Fits(sizes []int, steps int) bool {
	cells := Combinations(sizes)
	return cells <= maxTableCells && float64(b.cells)+cells <= maxCells && float64(b.work)+cells*float64(steps) <= maxWork/2
}

// Compute tabulates costs if that fits, and otherwise leaves them to be worked out at each call.
func (b *Builder) Compute(sizes []int, steps int, costs Costs) Costs {
	if !b.Fits(sizes, steps) {
		return costs
	}
	b.Spend(int(Combinations(sizes)) * steps)
	return b.Tabulate(sizes, costs.Of)
}

// Tabulate calls cost once for each combination.
func (b *Builder) Tabulate(sizes []int, cost func(values []int) float64) Costs {
	cells := Combinations(sizes)
	if cells > maxTableCells || float64(b.cells)+cells > maxCells {
		b.Fail("a constraint has %.3g combinations to tabulate; the limit is %d, and %d over the whole file", cells, maxTableCells, maxCells)
	}
	table, values := make([]float64, int(cells)), make([]int, len(sizes))
	for cell := range table {
		table[cell] = cost(values)
		for i := len(values) - 1; i >= 0; i-- {
			if values[i]++; values[i] < sizes[i] {
				break
			}
			values[i] = 0
		}
	}
	return b.dense(sizes, table)
}

// Listing is a cost function given by tuples. The last cost given for a tuple holds.
type Listing struct {
	tuples []int // end to end
	costs  []float64
}

// Set gives a tuple of value indexes its cost.
func (l *Listing) Set(tuple []int, cost float64) {
	l.tuples, l.costs = append(l.tuples, tuple...), append(l.costs, cost)
}

// List stores a listing, as a full table where that is small, and as its tuples otherwise.
// fallback gives the cost of the other combinations; it is called only if there are some.
func (b *Builder) List(sizes []int, l *Listing, fallback func() float64) Costs {
	b.Spend(len(l.tuples))
	arity, cells := len(sizes), Combinations(sizes)
	if cells <= float64(max(4096, 16*len(l.costs))) && float64(b.cells)+cells <= maxCells {
		table, listed := make([]float64, int(cells)), make([]bool, int(cells))
		for i, cost := range l.costs {
			cell := cellOf(sizes, l.tuples[i*arity:][:arity])
			table[cell], listed[cell] = cost, true
		}
		otherwise, asked := 0.0, false
		for cell := range table {
			if !listed[cell] {
				if !asked {
					otherwise, asked = fallback(), true
				}
				table[cell] = otherwise
			}
		}
		return b.dense(sizes, table)
	}

	b.Spend(10 * len(l.costs))
	listed, seen := make(map[string]float64, len(l.costs)), survey{best: b.Forbidden()}
	for i, cost := range l.costs {
		cost = b.settle(cost, &seen)
		listed[string(appendKey(nil, l.tuples[i*arity:][:arity]))] = cost
	}
	otherwise := b.Forbidden()
	if float64(len(listed)) < cells {
		otherwise = b.settle(fallback(), &seen)
	}
	return seen.costs(func(values []int) float64 {
		var key [64]byte
		if cost, ok := listed[string(appendKey(key[:0], values))]; ok {
			return cost
		}
		return otherwise
	})
}

func (b *Builder) dense(sizes []int, table []float64) Costs {
	b.cells += len(table)
	seen := survey{best: b.Forbidden()}
	for cell, cost := range table {
		table[cell] = b.settle(cost, &seen)
	}
	if len(sizes) == 2 {
		width := sizes[1]
		return seen.costs(func(values []int) float64 { return table[values[0]*width+values[1]] })
	}
	return seen.costs(func(values []int) float64 { return table[cellOf(sizes, values)] })
}

// survey is what is known of the costs seen so far.
type survey struct {
	best float64
	soft bool
}

// settle checks a cost and adds it to a survey. The formats that have a limit have no negative costs,
// so a cost that reaches the limit is forbidden on its own.
func (b *Builder) settle(cost float64, seen *survey) float64 {
	switch {
	case math.IsNaN(cost):
		b.Fail("a cost is not a number (NaN)")
	case cost == -b.Forbidden() && b.Maximize:
		b.Fail("a reward is infinity, so no assignment is best; to forbid a combination when maximising, use -infinity")
	case cost == -b.Forbidden():
		b.Fail("a cost is -infinity, so no assignment is best; to forbid a combination when minimising, use infinity")
	case b.Limit != nil && cost >= *b.Limit:
		cost = b.Forbidden()
	}
	if seen.soft = seen.soft || cost != 0 && cost != b.Forbidden(); b.Maximize {
		seen.best = max(seen.best, cost)
	} else {
		seen.best = min(seen.best, cost)
	}
	return cost
}

func (s survey) costs(of func(values []int) float64) Costs {
	if !s.soft {
		s.best = 0 // also a true bound where all is forbidden
	}
	return Costs{Of: of, Best: &s.best, Hard: !s.soft}
}

func cellOf(sizes, values []int) (cell int) {
	for i, size := range sizes {
		cell = cell*size + values[i]
	}
	return cell
}

func appendKey(key []byte, values []int) []byte {
	for _, value := range values {
		key = binary.AppendUvarint(key, uint64(value))
	}
	return key
}
