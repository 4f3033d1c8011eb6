package driver

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

// The most combinations that are looked at for least costs: of one constraint, and of all.
const (
	maxCombinations    = 1 << 24
	maxAllCombinations = 1 << 30
)

// base is the part of the objective that needs no search. Each process finds its share, and they add up.
type base struct {
	Offset    float64 // constants, variables with no neighbour, and every other constraint's least cost; −Inf if not known
	Magnitude float64 // the sum of the sizes of those terms, which rounding errors grow with
	Soft      bool    // some cost may be neither zero nor forbidden
}

func (b *base) add(other base) {
	b.Magnitude += other.Magnitude
	b.Soft = b.Soft || other.Soft
	// A constraint that allows nothing settles the matter, whatever else is unknown.
	if b.Offset += other.Offset; math.IsNaN(b.Offset) {
		b.Offset = math.Inf(1)
	}
}

func (b *base) addCost(cost float64) {
	if math.IsInf(cost, 0) {
		b.add(base{Offset: cost})
	} else {
		b.add(base{Offset: cost, Magnitude: math.Abs(cost)})
	}
}

// term is a constraint as the agents see it.
type term struct {
	run   *run
	id    int
	raw   func([]int) float64
	least float64
	hard  bool // a soft cost would break a promise

	last    *node // evaluates it; nil for a constant or a variable with no neighbour
	scope   []int // by number in the component; nil if no agent here needs the costs
	scratch []int
}

// cost is the constraint's cost above its least.
func (t *term) cost(values []int) float64 {
	cost := t.run.sign*t.raw(values) - t.least
	if cost == 0 || cost > math.MaxFloat64 || cost > 0 && !t.hard {
		return cost
	}
	if !(cost < 0 && -cost <= looseTolerance*max(1, math.Abs(t.least))) {
		t.run.fail(t.unexpected(values))
	}
	return 0
}

// Cost is what agents call. With several processes, they may pass on values that another made up.
func (t *term) Cost(values []int) float64 {
	if t.run.abandoning.Load() {
		panic(abandonment{})
	}
	if t.run.options.Peers != nil {
		for i, v := range t.scope {
			if values[i] < 0 || values[i] >= t.last.component.sizes[v] {
				t.run.blame(t.last, "was given the values %v, which are out of range", values)
				return 0
			}
		}
	}
	return t.cost(values)
}

// unexpected explains a cost that the solver cannot take.
func (t *term) unexpected(values []int) error {
	p, raw := t.run.problem, t.raw(values)
	reason := "which is neither zero nor forbidden, although it is marked as hard"
	if cost := t.run.sign * raw; !(cost >= -math.MaxFloat64) {
		reason = "which is neither a finite cost nor the forbidden one"
	} else if !t.hard {
		reason = "which is better than its stated best"
	}
	return Refuse("%s gives %g for the values %v, %s", constraintName(p, t.id), raw, values, reason)
}

// normalise finds the least cost of each constraint that this process needs, and its share of the
// base, constants aside.
func (r *run) normalise() {
	p := r.problem
	r.terms = newSlab(&r.room.terms, len(p.Constraints))
	counts, words := make([]int, len(r.components)), 0
	for i := range p.Constraints {
		t := &r.terms[i]
		*t = term{run: r, id: i, raw: p.Constraints[i].Cost, hard: p.Constraints[i].Hard}
		for _, v := range p.Constraints[i].Scope {
			if slot := r.nodeOf[v]; slot >= 0 && (t.last == nil || slot > t.last.slot) {
				t.last = &r.nodes[slot]
			}
		}
		if t.last != nil {
			counts[t.last.component.index]++
			words += 2 * len(p.Constraints[i].Scope)
		}
	}
	for i, terms := range ordering.Lists[*term](counts) {
		r.components[i].terms = terms
	}
	room := newSlab(&r.room.scopes, words)
	alone := map[int][]*term{}
	allowance := int64(maxAllCombinations)
	for i := range r.terms {
		t, scope := &r.terms[i], p.Constraints[i].Scope
		evaluated := t.last != nil && r.hosts(t.last.variable()) || len(scope) == 1 && r.hosts(scope[0])
		if !evaluated && !(r.algorithm.Symmetric && slices.ContainsFunc(scope, r.hosts)) {
			continue
		}
		if t.raw == nil {
			r.fail(r.missingCost(t, evaluated))
		}
		if r.failure.Load() != nil || !r.findLeast(t, &allowance) {
			r.addCost(math.Inf(-1))
			return
		}
		switch {
		case math.IsInf(t.least, 1):
			r.addCost(t.least)
		case t.last == nil:
			alone[scope[0]] = append(alone[scope[0]], t)
		default:
			r.share(t, &room, evaluated)
		}
	}
	for v := 0; v < len(p.Variables) && len(alone) > 0; v++ {
		if terms := alone[v]; terms != nil {
			r.settleAlone(v, terms)
		}
	}
}

// addConstants adds to the base the constraints on no variable that are held here, but for those
// to skip, and lists them.
func (r *run) addConstants(skip map[int]bool) (added []int) {
	for i := range r.terms {
		if t := &r.terms[i]; len(r.problem.Constraints[i].Scope) == 0 && t.raw != nil && !skip[i] {
			cost := r.sign * t.raw(nil)
			if r.admit(t, nil, cost) {
				r.addCost(cost)
			}
			added = append(added, i)
		}
	}
	return added
}

func (r *run) missingCost(t *term, evaluated bool) error {
	name, self := constraintName(r.problem, t.id), r.options.Peers.Self()
	if evaluated {
		return Refuse("process %d must evaluate %s, and does not hold its costs", self, name)
	}
	return unsuited("%s needs the costs of %s wherever one of its variables runs, and process %d does not hold them", r.algorithm.Name, name, self)
}

// share makes a constraint ready for the agents.
func (r *run) share(t *term, room *slab[int], evaluated bool) {
	scope := r.problem.Constraints[t.id].Scope
	t.scope, t.scratch = room.take(len(scope)), room.take(len(scope))
	for i, v := range scope {
		t.scope[i] = r.nodes[r.nodeOf[v]].number
	}
	if evaluated {
		r.addCost(t.least)
		t.last.component.terms = append(t.last.component.terms, t)
	}
}

// settleAlone gives a variable with no neighbour its best value, which takes no message.
func (r *run) settleAlone(v int, terms []*term) {
	best, value := math.Inf(1), []int{0}
	for ; value[0] < r.problem.Variables[v].Size && best > 0; value[0]++ {
		if value[0]%pollEvery == pollEvery-1 && r.halted() {
			best = math.Inf(-1)
			break
		}
		cost := 0.0
		for _, t := range terms {
			cost += t.cost(value)
		}
		if cost < best {
			best, r.values[v] = cost, value[0]
		}
	}
	for _, t := range terms {
		r.addCost(t.least)
	}
	r.addCost(best)
}

// pollEvery is how many costs are looked at between looks at the context.
const pollEvery = 1024

// findLeast sets a term's least cost, from a promise or else from every combination. It reports
// false if the run must end.
func (r *run) findLeast(t *term, allowance *int64) bool {
	p, c := r.problem, &r.problem.Constraints[t.id]
	if c.Hard {
		return true
	}
	promised := c.Best != nil && r.sign**c.Best >= -math.MaxFloat64
	if promised && !r.algorithm.Satisfaction {
		t.least, r.Soft = r.sign**c.Best, true
		return true
	}
	count := combinations(p, c)
	if *allowance -= count; count > maxCombinations || *allowance < 0 {
		if promised {
			r.fail(unsuited("%s takes only costs that are zero or forbidden, and %s has too many combinations to check", r.algorithm.Name, constraintName(p, t.id)))
		} else {
			r.fail(Refuse("%s is too large to search for its best cost: the limits are %d combinations in one constraint and %d in all",
				constraintName(p, t.id), maxCombinations, maxAllCombinations))
		}
		return false
	}
	t.least = math.Inf(1)
	seen := 0
	return eachCombination(p, c, func(values []int) bool {
		cost := r.sign * t.raw(values)
		if !r.admit(t, values, cost) {
			return false
		}
		t.least = min(t.least, cost)
		seen++
		return seen%pollEvery != 1 || !r.halted()
	})
}

// admit notes whether a cost is soft, and fails the run if it cannot be taken.
func (r *run) admit(t *term, values []int, cost float64) bool {
	switch soft := isSoft(cost); {
	case !(cost >= -math.MaxFloat64) || soft && t.hard:
		r.fail(t.unexpected(values))
	case soft && r.algorithm.Satisfaction:
		r.fail(unsuited("%s takes only costs that are zero or forbidden, and %s has others", r.algorithm.Name, constraintName(r.problem, t.id)))
	default:
		r.Soft = r.Soft || soft
		return true
	}
	return false
}

func isSoft(cost float64) bool { return cost != 0 && !math.IsInf(cost, 1) }

// combinations counts a constraint's, up to just above maxCombinations.
func combinations(p *dcop.Problem, c *dcop.Constraint) int64 {
	count := int64(1)
	for _, v := range c.Scope {
		count = min(count*int64(p.Variables[v].Size), maxCombinations+1)
	}
	return count
}

// eachCombination visits a constraint's combinations while visit agrees, and reports whether it always did.
func eachCombination(p *dcop.Problem, c *dcop.Constraint, visit func(values []int) bool) bool {
	values := make([]int, len(c.Scope))
	for visit(values) {
		i := len(values) - 1
		for ; i >= 0 && values[i] == p.Variables[c.Scope[i]].Size-1; i-- {
			values[i] = 0
		}
		if i < 0 {
			return true
		}
		values[i]++
	}
	return false
}

// IsHard reports whether every cost of a well-formed problem is known to be zero or forbidden.
func IsHard(p *dcop.Problem) bool {
	allowance := int64(maxAllCombinations)
	for i := range p.Constraints {
		c := &p.Constraints[i]
		if c.Hard {
			continue
		}
		count := combinations(p, c)
		if allowance -= count; c.Cost == nil || count > maxCombinations || allowance < 0 ||
			!eachCombination(p, c, func(values []int) bool { return !isSoft(signOf(p) * c.Cost(values)) }) {
			return false
		}
	}
	return true
}
