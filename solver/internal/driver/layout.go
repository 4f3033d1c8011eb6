package driver

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
	"github.com/pipeplan/pipeplan/solver/internal/silence"
)

func (r *run) chain() bool { return r.algorithm.Chain || r.options.Structure == "chain" }

// rank lists the variables, highest priority first.
func (r *run) rank(g ordering.Graph) ([]int, error) {
	if r.options.Priority != nil {
		return r.options.Priority, nil
	}
	if r.options.TreeBuilder != nil {
		return r.rankByAgents(g)
	}
	fallback := "degree"
	if r.chain() {
		fallback = "connected"
	}
	sizes := make([]int, len(g))
	for v := range sizes {
		sizes[v] = r.problem.Variables[v].Size
	}
	ctx := r.ctx
	if r.options.Peers != nil {
		ctx = context.WithoutCancel(ctx) // all processes must reach the same ranking
	}
	return ordering.Rank(ctx, cmp.Or(r.options.Order, r.algorithm.Order, fallback), g, sizes, r.chain()), nil
}

// layOut splits the problem into components, and gives a node to each variable that has a neighbour.
func (r *run) layOut() error {
	g := ordering.NewGraph(r.problem)
	ranking, err := r.rank(g)
	if err != nil {
		return err
	}
	parts := g.Components(ranking)
	room := newSlab(&r.room.layout, 5*len(g))
	numbers := room.take(len(g))
	r.nodeOf, r.values = room.take(len(g)), room.take(len(g))
	r.nodes = newSlab(&r.room.nodes, len(g))[:0]
	r.components = make([]component, 0, min(len(parts), len(g)/2))
	owners := map[string]int{}
	for _, variables := range parts {
		n := len(variables)
		if n == 1 {
			r.nodeOf[variables[0]] = -1
			continue
		}
		r.components = append(r.components, component{
			index: len(r.components), variables: variables, sizes: room.take(n), values: room.take(n),
			best: math.Inf(1), working: n, unassigned: n,
		})
		c := &r.components[len(r.components)-1]
		for i, v := range variables {
			slot, variable := len(r.nodes), &r.problem.Variables[v]
			owner, known := owners[variable.Agent]
			if !known {
				if owner = slot; variable.Agent != "" {
					owners[variable.Agent] = owner
				}
			}
			numbers[v], r.nodeOf[v], c.sizes[i], c.values[i] = i, slot, variable.Size, -1
			r.nodes = append(r.nodes, node{run: r, component: c, slot: slot, number: i, owner: owner, announced: true})
		}
		c.nodes = r.nodes[len(r.nodes)-n:]
		c.graph = g.Renumber(variables, numbers)
	}
	r.running = len(r.components)
	return nil
}

// hosts reports whether this process runs a variable.
func (r *run) hosts(variable int) bool {
	return r.options.Peers == nil || r.options.Hosts[variable] == r.options.Peers.Self()
}

// createAgents gives each hosted variable its view and its agent, once the offset is known. It
// reports false if the run is over already.
func (r *run) createAgents() bool {
	r.limit, r.floor = math.Inf(1), 0
	if limit := r.problem.Limit; limit != nil && r.sign**limit < r.limit {
		r.limit = r.sign**limit - r.Offset
	}
	if r.options.Threshold != 0 {
		r.floor = max(0, r.options.Threshold-r.Offset)
	}
	if len(r.components) == 0 || r.limit <= 0 || math.IsInf(r.Offset, 0) {
		r.over = true
	}
	if math.IsInf(r.Magnitude, 0) {
		r.fail(Refuse("the constraints' best costs add up to more than a 64-bit float holds"))
	}
	if r.over || r.failure.Load() != nil || r.options.Peers == nil && r.halted() {
		return false
	}
	common := agent.View{Limit: r.limit, Options: r.options.Variants}
	// With a limit, the components' errors could add up to an assignment that is not allowed.
	if len(r.components) == 1 || math.IsInf(r.limit, 1) {
		leastObjective := max(0, r.Offset+r.floor)
		common.ErrorBound = max(r.options.ErrorBound, r.options.RelativeGap*leastObjective) / float64(len(r.components))
	}
	if len(r.components) == 1 {
		common.Threshold = min(r.floor, r.limit)
	}
	evaluates, constraints := r.bindConstraints()
	seats := newSlab(&r.room.seats, len(r.nodes))
	for i := range r.components {
		c := &r.components[i]
		tree, separators := r.plant(c)
		if r.over {
			return false
		}
		children := tree.Children()
		for j := range c.nodes {
			n := &c.nodes[j]
			if !r.hosts(n.variable()) {
				continue
			}
			seat := &seats[n.slot]
			seat.source.Seed(mix(r.options.Seed), mix(uint64(n.variable())))
			seat.rand = *rand.New(&seat.source)
			view := &seat.view
			*view = common
			view.Self, view.Sizes, view.Neighbours, view.Rand = j, c.sizes, c.graph[j], &seat.rand
			view.Parent, view.Children, view.Evaluates = tree[j], children[j], evaluates[n.slot]
			if separators != nil {
				view.Separator = separators[j]
			}
			if constraints != nil {
				view.Constraints = constraints[n.slot]
			}
			if n.agent = r.algorithm.New(view); r.algorithm.EndsInSilence {
				n.agent = silence.Detect(view, n.agent)
			}
		}
	}
	return true
}

// mix is SplitMix64's finaliser. Without it, seeds that are close give streams that are alike.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// plant builds a component's tree and, if the algorithm reads them, its separators.
func (r *run) plant(c *component) (tree ordering.Tree, separators [][]int) {
	if r.chain() {
		tree = ordering.Chain(len(c.nodes))
	} else {
		tree = ordering.Eliminate(c.graph)
	}
	r.stats.Depth = max(r.stats.Depth, int64(tree.Depth()))
	if !r.algorithm.Incomplete && !r.algorithm.NoSeparator {
		const word = 8
		var entries int64
		separators, entries = tree.Separators(c.graph, (r.options.MemoryLimit-r.memory)/word)
		r.reserve(entries * word)
	}
	return tree, separators
}

// bindConstraints makes the agents' handles on their constraints, by slot: those that each
// evaluates and, for a symmetric algorithm, all that it is in.
func (r *run) bindConstraints() (evaluates, all [][]*agent.Constraint) {
	evaluated, seen := make([]int, len(r.nodes)), make([]int, len(r.nodes))
	handles, words := 0, 0
	r.eachHolder(func(t *term, n *node) {
		handles, words = handles+1, words+len(t.scope)
		if seen[n.slot]++; n == t.last {
			evaluated[n.slot]++
		}
	})
	evaluates = ordering.Lists[*agent.Constraint](evaluated)
	if r.algorithm.Symmetric {
		all = ordering.Lists[*agent.Constraint](seen)
	}
	bound, scratch := newSlab(&r.room.handles, handles), newSlab(&r.room.scratch, words)
	// Each agent's handles lie together, and in the order in which agents run.
	next, taken := seen, 0
	for slot, count := range seen {
		next[slot], taken = taken, taken+count
	}
	r.eachHolder(func(t *term, n *node) {
		handle := &bound[next[n.slot]]
		next[n.slot]++
		handle.Bind(t.id, t.scope, t, &n.checks, scratch.take(len(t.scope)))
		if n == t.last {
			evaluates[n.slot] = append(evaluates[n.slot], handle)
		}
		if all != nil {
			all[n.slot] = append(all[n.slot], handle)
		}
	})
	return evaluates, all
}

// eachHolder visits each constraint with each node here that needs its costs.
func (r *run) eachHolder(visit func(*term, *node)) {
	for i := range r.terms {
		t := &r.terms[i]
		switch {
		case t.scope == nil:
		case r.algorithm.Symmetric:
			for _, v := range t.scope {
				if n := &t.last.component.nodes[v]; r.hosts(n.variable()) {
					visit(t, n)
				}
			}
		default:
			visit(t, t.last)
		}
	}
}
