package afb

import (
	"maps"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// maxFloorChecks is the most checks spent on one constraint's floor. The values that it does not
// reach get 0, which is always true.
const maxFloorChecks = 1 << 16

// localCosts is what the agent's values cost under each prefix of the newest partial assignment:
// the paper's LC. Only what a change of that assignment touches is worked out again.
type localCosts struct {
	self   int
	values []int     // by agent
	floor  []float64 // by own value: the paper's h
	layers []layer   // by ascending prefix; the first is for the empty one
	valid  int       // how many layers are up to date
}

// layer holds the constraints that a prefix decides, but for the agent's own value.
type layer struct {
	prefix      int // its length
	constraints []*agent.Constraint
	costs       []float64 // by own value, with the earlier layers'
	least       float64   // of costs plus floor
}

// newLocalCosts is nil if memory ran out.
func newLocalCosts(port agent.Port, view *agent.View) *localCosts {
	byPrefix := map[int][]*agent.Constraint{0: nil}
	for _, c := range view.Evaluates {
		prefix := 0
		for _, v := range c.Scope {
			if v != view.Self {
				prefix = max(prefix, v+1)
			}
		}
		byPrefix[prefix] = append(byPrefix[prefix], c)
	}
	size := view.Sizes[view.Self]
	if !port.Reserve(8 * int64(size) * int64(len(byPrefix)+2)) {
		return nil
	}
	l := &localCosts{self: view.Self, values: make([]int, view.Self+1), floor: make([]float64, size)}
	for _, prefix := range slices.Sorted(maps.Keys(byPrefix)) {
		l.layers = append(l.layers, layer{prefix: prefix, constraints: byPrefix[prefix], costs: make([]float64, size)})
	}
	return l
}

// set records an earlier agent's value.
func (l *localCosts) set(variable, value int) {
	if l.values[variable] == value {
		return
	}
	l.values[variable] = value
	for l.valid > 0 && l.layers[l.valid-1].prefix > variable {
		l.valid--
	}
}

// under gives the costs under the first prefix assignments.
func (l *localCosts) under(prefix int) *layer {
	for ; l.valid < len(l.layers) && l.layers[l.valid].prefix <= prefix; l.valid++ {
		next := &l.layers[l.valid]
		for v := range next.costs {
			cost := 0.0
			if l.valid > 0 {
				cost = l.layers[l.valid-1].costs[v]
			}
			l.values[l.self] = v
			for _, c := range next.constraints {
				if math.IsInf(cost, 1) {
					break
				}
				cost += c.CostIn(l.values)
			}
			next.costs[v] = cost
		}
		l.summarise(next)
	}
	at := l.valid - 1
	for l.layers[at].prefix > prefix {
		at--
	}
	return &l.layers[at]
}

// leastByPrefix is the least cost under each prefix shorter than count.
func (l *localCosts) leastByPrefix(count int) []float64 {
	l.under(count)
	least, at := make([]float64, count), 0
	for prefix := range least {
		if at+1 < len(l.layers) && l.layers[at+1].prefix == prefix {
			at++
		}
		least[prefix] = l.layers[at].least
	}
	return least
}

func (l *localCosts) summarise(y *layer) {
	y.least = math.Inf(1)
	for v, cost := range y.costs {
		y.least = min(y.least, cost+l.floor[v])
	}
}

func (l *localCosts) raiseFloor(costs []float64) {
	for v, cost := range costs {
		l.floor[v] += cost
	}
	for i := range l.valid {
		l.summarise(&l.layers[i])
	}
}

// sendFloors tells the last variable but one of each constraint the least that it will cost.
// That agent counts the floor until it is assigned, and this one counts the constraint from
// then on, so nothing is counted twice.
func (l *localCosts) sendFloors(port agent.Port, sizes []int) {
	for _, y := range l.layers[1:] {
		to := y.prefix - 1
		costs := make([]float64, sizes[to])
		for _, c := range y.constraints {
			addFloor(costs, c, slices.Index(c.Scope, to), sizes)
		}
		if slices.Max(costs) > 0 {
			port.Send(to, &floor{costs})
		}
	}
}

// addFloor adds a constraint's minimum for each value of the variable at a place in its scope.
func addFloor(costs []float64, c *agent.Constraint, place int, sizes []int) {
	others := 1
	for i, v := range c.Scope {
		if i != place {
			if sizes[v] > maxFloorChecks/others {
				return
			}
			others *= sizes[v]
		}
	}
	values, checks := make([]int, len(c.Scope)), 0
	for v := 0; v < len(costs) && checks+others <= maxFloorChecks; v++ {
		values[place] = v
		least := math.Inf(1)
		for at := 0; at < others && least > 0; at++ {
			rest := at
			for i, variable := range c.Scope {
				if i != place {
					values[i], rest = rest%sizes[variable], rest/sizes[variable]
				}
			}
			least = min(least, c.Cost(values))
			checks++
		}
		costs[v] += least
	}
}
