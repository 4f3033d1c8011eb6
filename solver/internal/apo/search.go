package apo

import (
	"cmp"
	"math"
	"slices"
)

const (
	// patience is how many more steps the search takes once it has a solution. Few conflicts
	// outside are only a heuristic, and proving the fewest can cost far more than solving.
	patience = 4096

	bytesPerValue = 40
	unset         = -1
)

// search is a mediator's branch and bound, with forward checking. It branches on the variable with
// the fewest values for the dead ends that it took part in. It can be left and resumed at any step.
type search struct {
	variables []variable
	forbidden *tupleSet

	stack    []choice
	trail    []removal
	descend  bool // the choices on the stack hold, so far as forward checking shows
	cost     int  // of those choices
	best     []int
	bestCost int
	deadline int // the step at which to settle for best

	steps  int
	checks int64
	values []int // scratch
}

type variable struct {
	costs     []int // by value
	order     []int // values, the cheapest first
	removed   []bool
	left      int
	value     int
	weight    int
	relations []*relation
}

// relation is a table over the search's variables.
type relation struct {
	table *table
	scope []int
}

type choice struct {
	variable int
	next     int // in the variable's order
	mark     int // the length of the trail before it
}

type removal struct{ variable, value int }

func newVariable(costs []int, favourite int) variable {
	order := append(make([]int, 0, len(costs)), favourite)
	for value := range costs {
		if value != favourite {
			order = append(order, value)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	return variable{costs: costs, order: order, removed: make([]bool, len(costs)), left: len(costs), value: unset, weight: 1}
}

func newSearch(variables []variable, relations []relation, forbidden *tupleSet) *search {
	s := &search{variables: variables, forbidden: forbidden, descend: true, bestCost: math.MaxInt, deadline: math.MaxInt}
	for i := range relations {
		r := &relations[i]
		if len(r.scope) == 1 {
			s.descend = s.filter(r) && s.descend
			continue
		}
		for _, v := range r.scope {
			variables[v].relations = append(variables[v].relations, r)
			variables[v].weight++
		}
	}
	return s
}

// advance does a slice of work. Once it reports the end, best is a solution, or nil if none exists.
func (s *search) advance() (finished bool, checks int64) {
	for effort := 0; !finished && effort+int(s.checks) < sliceOfWork; s.steps++ {
		switch {
		case s.steps >= s.deadline || !s.descend && len(s.stack) == 0:
			finished = true
		case s.descend:
			s.branch()
			effort += 1 + len(s.variables)/8 // a variable costs less to look at than a check
		default:
			s.tryNext()
			effort++
		}
	}
	checks, s.checks = s.checks, 0
	return finished, checks
}

// branch opens a choice, unless the assignment is complete or cannot beat the best.
func (s *search) branch() {
	s.descend = false
	pick, bound := unset, s.cost
	for i := range s.variables {
		v := &s.variables[i]
		if v.value != unset {
			continue
		}
		if s.best != nil {
			bound += v.costs[v.order[v.firstLeft(0)]]
		}
		if pick == unset || v.tighterThan(&s.variables[pick]) {
			pick = i
		}
	}
	switch {
	case bound >= s.bestCost:
	case pick != unset:
		s.stack = append(s.stack, choice{variable: pick, mark: len(s.trail)})
	default:
		s.best, s.bestCost = s.best[:0], s.cost
		for i := range s.variables {
			s.best = append(s.best, s.variables[i].value)
		}
		s.deadline = min(s.deadline, s.steps+patience)
		if s.cost == 0 {
			s.deadline = s.steps
		}
	}
}

func (v *variable) tighterThan(other *variable) bool {
	if (v.left == 1) != (other.left == 1) {
		return v.left == 1
	}
	return v.left*other.weight < other.left*v.weight
}

// firstLeft is the first index in order, from the one given, whose value is not removed.
func (v *variable) firstLeft(from int) int {
	for from < len(v.order) && v.removed[v.order[from]] {
		from++
	}
	return from
}

// tryNext takes back the last choice, and makes the next one for that variable if there is one.
func (s *search) tryNext() {
	top := &s.stack[len(s.stack)-1]
	v := &s.variables[top.variable]
	for _, r := range s.trail[top.mark:] {
		s.variables[r.variable].removed[r.value] = false
		s.variables[r.variable].left++
	}
	s.trail = s.trail[:top.mark]
	if v.value != unset {
		s.cost -= v.costs[v.value]
		v.value = unset
	}
	top.next = v.firstLeft(top.next)
	if top.next == len(v.order) || s.cost+v.costs[v.order[top.next]] >= s.bestCost {
		s.stack = s.stack[:len(s.stack)-1]
		return
	}
	v.value = v.order[top.next]
	top.next++
	s.cost += v.costs[v.value]
	for _, r := range v.relations {
		if !s.filter(r) {
			return
		}
	}
	s.descend = true
}

// filter removes what a relation forbids, if just one of its variables is open. It reports whether
// any value is left.
func (s *search) filter(r *relation) bool {
	open, cell, stride := unset, 0, 0
	s.values = s.values[:0]
	for i, index := range r.scope {
		v := &s.variables[index]
		s.values = append(s.values, v.value)
		cell, stride = cell*len(v.order), stride*len(v.order)
		switch {
		case v.value != unset:
			cell += v.value
		case open != unset:
			return true
		default:
			open, stride = i, 1
		}
	}
	if open == unset {
		return true
	}
	v := &s.variables[r.scope[open]]
	for value, removed := range v.removed {
		if removed {
			continue
		}
		s.checks++
		s.values[open] = value
		if s.forbids(r.table, cell+value*stride) {
			v.removed[value] = true
			v.left--
			s.trail = append(s.trail, removal{r.scope[open], value})
		}
	}
	if v.left == 0 {
		for _, index := range r.scope {
			s.variables[index].weight++
		}
	}
	return v.left > 0
}

// forbids looks up a cell or, in a table without bits, the tuple in values.
func (s *search) forbids(t *table, cell int) bool {
	if len(t.Forbidden) == 0 {
		return s.forbidden.has(t.ID, s.values)
	}
	return t.Forbidden[cell>>6]>>(cell&63)&1 != 0
}
