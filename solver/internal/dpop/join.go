package dpop

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

const (
	// tooMany stands for any count beyond it. It exceeds every memory, yet its bytes can be
	// added up a few thousand times in an int64.
	tooMany = 1 << 47
	// maxRemembered is the most entries of one constraint that are kept to spare checks.
	maxRemembered = 1 << 22
	// checkWork is a constraint check's cost, in additions.
	checkWork = 16
)

// combinations counts the joint values of some variables, up to tooMany.
func combinations(sizes, variables []int) int64 {
	count := int64(1)
	for _, v := range variables {
		if int64(sizes[v]) > tooMany/count {
			return tooMany
		}
		count *= int64(sizes[v])
	}
	return count
}

// join adds up cost functions of the separator and the agent's own variable, a row at a time.
// A row has one cost for each own value.
//
// The separator's variables are levels, set from the first on. A function is added at the level
// of its last separator variable, and the sum so far is kept at each level. So a step in the
// last variable costs only the functions that depend on it.
type join struct {
	view   *agent.View
	sizes  []int // by level
	values []int // by level, and then the agent's own

	// These are indexed by the number of levels that are set.
	sums  [][]float64
	terms [][]*term  // the functions that become known
	moves [][]stride // the functions whose place depends on the level just set

	block []float64 // scratch
	work  int       // additions since the caller last cleared it
}

// term is one cost function, as rows in the order of its separator variables.
type term struct {
	rows    []float64
	offsets []int // where its row starts, as each of its separator variables is set, after a 0

	// A constraint's rows are worked out when first needed.
	constraint *agent.Constraint
	levels     []int  // of its scope
	arguments  []int  // scratch
	known      []bool // by row; nil if only one row is kept
}

// stride moves a term's offset by a level's value.
type stride struct {
	from, to *int
	step     int
}

// newJoin holds the agent's own constraints. It is nil if memory ran out.
func newJoin(port agent.Port, view *agent.View) *join {
	depth, width := len(view.Separator), view.Sizes[view.Self]
	const levelBytes = 96 // of the slices below
	if !port.Reserve(int64(depth+1) * (8*int64(width) + levelBytes)) {
		return nil
	}
	j := &join{
		view:   view,
		values: make([]int, depth+1),
		sums:   slices.Collect(slices.Chunk(make([]float64, (depth+1)*width), width)),
		terms:  make([][]*term, depth+1),
		moves:  make([][]stride, depth+1),
	}
	for _, v := range view.Separator {
		j.sizes = append(j.sizes, view.Sizes[v])
	}
	for _, c := range view.Evaluates {
		if !j.addConstraint(port, c) {
			return nil
		}
	}
	return j
}

// levels finds variables in the separator. The agent's own comes out as one past the last.
func (j *join) levels(variables []int) []int {
	levels := make([]int, len(variables))
	for i, v := range variables {
		levels[i], _ = slices.BinarySearch(j.view.Separator, v)
	}
	return levels
}

// depthOf is how many levels must be set before all these, ascending, are.
func depthOf(levels []int) int {
	if len(levels) == 0 {
		return 0
	}
	return levels[len(levels)-1] + 1
}

func (j *join) addConstraint(port agent.Port, c *agent.Constraint) bool {
	t := &term{constraint: c, levels: j.levels(c.Scope), arguments: make([]int, len(c.Scope))}
	above := slices.Sorted(slices.Values(t.levels))[:len(c.Scope)-1]
	depth, width := depthOf(above), int64(len(j.sums[0]))
	entries := combinations(j.view.Sizes, c.Scope)
	// If the scope holds every earlier level, no row is asked for twice.
	if len(above) == depth || entries > maxRemembered {
		if !port.Reserve(8 * width) {
			return false
		}
		t.rows, t.offsets = make([]float64, width), []int{0}
		j.terms[depth] = append(j.terms[depth], t)
		return true
	}
	if !port.Reserve(8*entries + entries/width) {
		return false
	}
	t.rows, t.known = make([]float64, entries), make([]bool, entries/width)
	j.add(t, above)
	return true
}

// add takes a term with a row for every combination of some levels, ascending.
func (j *join) add(t *term, levels []int) {
	t.offsets = make([]int, len(levels)+1)
	step := 1
	for i, level := range slices.Backward(levels) {
		j.moves[level+1] = append(j.moves[level+1], stride{&t.offsets[i], &t.offsets[i+1], step})
		step *= j.sizes[level]
	}
	depth := depthOf(levels)
	j.terms[depth] = append(j.terms[depth], t)
}

// sum adds up the functions that the first depth levels decide. It needs sum(depth−1) to be
// up to date. The caller may add to the result, and deeper sums then include that.
func (j *join) sum(depth int) []float64 {
	sum := j.sums[depth]
	above := sum
	if depth == 0 {
		clear(sum)
	} else {
		above = j.sums[depth-1][:len(sum)]
		for _, m := range j.moves[depth] {
			*m.to = *m.from + m.step*j.values[depth-1]
		}
	}
	terms := j.terms[depth]
	j.work += (len(terms) + 1) * (len(sum) + 2)
	if len(terms) == 0 {
		copy(sum, above)
	}
	for _, t := range terms {
		at := t.offsets[len(t.offsets)-1]
		row := t.rows[at*len(sum):][:len(sum)]
		if t.constraint != nil && (t.known == nil || !t.known[at]) {
			j.evaluate(t, at, row)
		}
		addRows(sum, above, row)
		above = sum
	}
	return sum
}

// sweep gives the least total for each of the last level's next values, and moves past them.
// Nearly all of DPOP's time goes here. The terms' rows for those values lie side by side, so
// they are added as one block.
func (j *join) sweep(out []float64) {
	last := len(j.sizes)
	terms, value := j.terms[last], &j.values[last-1]
	// A term that keeps one row has no move.
	if len(terms) == 0 || len(terms) > len(j.moves[last]) {
		for i := range out {
			out[i] = least(j.sum(last))
			*value++
		}
		return
	}
	above, first := j.sums[last-1], *value
	var block []float64
	for _, t := range terms {
		at := t.offsets[len(t.offsets)-2] + first
		for i := 0; t.known != nil && i < len(out); i++ {
			if !t.known[at+i] {
				*value = first + i
				j.evaluate(t, at+i, t.rows[(at+i)*len(above):][:len(above)])
			}
		}
		rows := t.rows[at*len(above):][:len(out)*len(above)]
		if block != nil {
			j.block = slices.Grow(j.block[:0], len(rows))[:len(rows)]
			addRows(j.block, block, rows)
			rows = j.block
		}
		block = rows
	}
	leastWith(out, above, block)
	*value = first + len(out)
	j.work += (len(terms) + 1) * (len(out)*len(above) + 2)
}

func addRows(sum, a, b []float64) {
	a, b = a[:len(sum)], b[:len(sum)]
	for v := range sum {
		sum[v] = a[v] + b[v]
	}
}

// leastWith is [least] of a row plus each row of a block. Inlined, its loop runs out of registers.
//
//go:noinline
func leastWith(out, row, block []float64) {
	for i := range out {
		next, best := block[i*len(row):][:len(row)], int64(math.MaxInt64)
		for v, cost := range row {
			best = min(best, int64(math.Float64bits(cost+next[v])))
		}
		out[i] = math.Float64frombits(uint64(best))
	}
}

func (j *join) evaluate(t *term, at int, row []float64) {
	for v := range row {
		j.values[len(j.sizes)] = v
		for i, level := range t.levels {
			t.arguments[i] = j.values[level]
		}
		row[v] = t.constraint.Cost(t.arguments)
	}
	j.work += checkWork * len(row)
	if t.known != nil {
		t.known[at] = true
	}
}

// least is the smallest of some costs. Floats that are not negative sort as their bits do, and
// the minimum of integers takes no branch.
func least(costs []float64) float64 {
	best := int64(math.MaxInt64)
	for _, cost := range costs {
		best = min(best, int64(math.Float64bits(cost)))
	}
	return math.Float64frombits(uint64(best))
}
