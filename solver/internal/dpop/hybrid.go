package dpop

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// diagramAgent runs H-DPOP.
type diagramAgent struct {
	view     *agent.View
	join     *join
	children []child
	awaited  int // messages that must arrive before the diagram can be built

	unsure  int     // this agent and its children, less those whose worst cost is known
	worst   float64 // the sum of those costs
	prepaid bool    // memory for every combination is reserved

	// These are indexed like the join's sums.
	checks [][]check
	steps  [][]step

	builder *builder
	level   int // the one whose values are being tried
}

// step follows a child's diagram by one level.
type step struct {
	diagram  *diagram
	from, to *place // the same for a diagram with no level but the receiver's
	last     bool   // the edges at to are the receiver's values
}

func newDiagramAgent(view *agent.View) agent.Agent {
	return &diagramAgent{view: view, awaited: len(view.Children) + 1, unsure: len(view.Children) + 1}
}

func (a *diagramAgent) Start(port agent.Port) {
	if a.join = newJoin(port, a.view); a.join == nil {
		return
	}
	a.checks, a.steps = make([][]check, len(a.join.sums)), make([][]step, len(a.join.sums))
	if a.view.Parent < 0 || !a.inherits() {
		a.learn(port, nil)
	}
}

func (a *diagramAgent) inherits() bool { return a.view.Options["consistency"] == "ancestors" }

func (a *diagramAgent) Receive(port agent.Port, inbox []agent.Envelope) {
	if a.join == nil {
		return
	}
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *rules:
			a.learn(port, m.Rules)
		case *full:
			a.foresee(port, m.Worst)
		case *diagram:
			a.addDiagram(m)
			a.children = append(a.children, child{e.From, m.Separator})
			a.arrived(port)
		case *resume:
			a.project(port)
		case *values:
			a.choose(port, m)
		}
	}
}

func (a *diagramAgent) arrived(port agent.Port) {
	if a.awaited--; a.awaited == 0 {
		a.project(port)
	}
}

// learn keeps the rules that lie within the separator, and passes them down with its own.
func (a *diagramAgent) learn(port agent.Port, inherited []rule) {
	outside := func(v int) bool {
		_, found := slices.BinarySearch(a.view.Separator, v)
		return !found
	}
	var kept []rule
	for _, r := range inherited {
		if slices.ContainsFunc(r.Scope, outside) {
			continue
		}
		levels := a.join.levels(r.Scope)
		depth := slices.Max(levels) + 1
		a.checks[depth] = append(a.checks[depth], check{levels, r.Forbidden})
		kept = append(kept, r)
	}
	const ruleBytes = 160 // of a check, and of a place in kept
	if !port.Reserve(ruleBytes * int64(len(kept))) {
		return
	}
	worst := 0.0
	if len(kept) > 0 {
		worst = math.Inf(1)
	}
	for _, c := range a.view.Evaluates {
		r, cost := ruleOf(a.view, c)
		if worst += cost; r.Forbidden != nil {
			kept = append(kept, r)
		}
	}
	if a.inherits() {
		message := &rules{kept}
		for _, c := range a.view.Children {
			port.Send(c, message)
		}
	}
	a.foresee(port, worst)
	a.arrived(port)
}

// foresee adds one worst cost. If even all together rule nothing out, the diagram's size is known,
// and a problem that cannot fit is stopped without waiting for the diagrams below.
func (a *diagramAgent) foresee(port agent.Port, worst float64) {
	a.worst += worst
	if a.unsure--; a.unsure > 0 || a.worst >= a.view.Limit {
		return
	}
	a.prepaid = port.Reserve(8 * combinations(a.view.Sizes, a.view.Separator))
	if a.view.Parent > 0 { // the root sends no diagram
		port.Send(a.view.Parent, &full{a.worst})
	}
}

func (a *diagramAgent) addDiagram(d *diagram) {
	levels := a.join.levels(d.Separator[:len(d.Separator)-1])
	places := make([]place, len(levels)+1)
	places[0] = d.root()
	// With no path at all, the root has no edges, and so forbids every value at once.
	if len(levels) == 0 || d.Paths == 0 {
		a.steps[0] = append(a.steps[0], step{d, &places[0], &places[0], true})
		return
	}
	for i, level := range levels {
		a.steps[level+1] = append(a.steps[level+1], step{d, &places[i], &places[i+1], i == len(levels)-1})
	}
}

// sum is the join's, with the children's costs. It is nil if the levels set so far are ruled out.
func (a *diagramAgent) sum(depth int) []float64 {
	j := a.join
	j.work += 4 * (1 + len(a.checks[depth]) + len(a.steps[depth]))
	if !isConsistent(j, a.checks[depth]) {
		return nil
	}
	if depth > 0 {
		for _, s := range a.steps[depth] {
			var found bool
			if *s.to, found = s.diagram.follow(*s.from, j.values[depth-1]); !found {
				return nil
			}
		}
	}
	sum := j.sum(depth)
	for _, s := range a.steps[depth] {
		if !s.last {
			continue
		}
		j.work += 2 * len(sum)
		edges, next := s.diagram.edges(*s.to), 0
		for v := range sum {
			if next < len(edges) && int(edges[next].Value) == v {
				sum[v] += s.diagram.cost(s.to.path + next)
				next++
			} else {
				sum[v] = math.Inf(1)
			}
		}
	}
	return sum
}

// project walks one slice of the allowed combinations, and sends the diagram after the last.
func (a *diagramAgent) project(port agent.Port) {
	if a.view.Parent < 0 {
		a.choose(port, &values{})
		return
	}
	j := a.join
	if a.builder == nil {
		a.builder = newBuilder(a.view.Separator, a.prepaid)
		if least(a.sum(0)) >= a.view.Limit {
			j.values[0] = j.sizes[0]
		}
	}
	for j.work = 0; j.work < sliceWork; {
		if !a.walk(port) {
			return
		}
		if a.level < 0 {
			port.Reserve(-a.builder.index)
			port.Send(a.view.Parent, a.builder.diagram)
			a.builder = nil
			return
		}
	}
	port.Send(a.view.Self, &resume{})
}

// walk takes one step of the depth-first search. It reports false if memory ran out.
func (a *diagramAgent) walk(port agent.Port) bool {
	j, level := a.join, a.level
	if j.values[level] == j.sizes[level] {
		if a.level--; level == 0 {
			return a.builder.close(port, 0, 0)
		}
		j.values[level-1]++
		return a.builder.close(port, level, j.values[level-1]-1)
	}
	cost := math.Inf(1)
	if sum := a.sum(level + 1); sum != nil {
		cost = least(sum)
	}
	switch {
	case cost >= a.view.Limit:
	case level+1 < len(j.sizes):
		a.level++
		j.values[a.level] = 0
		return true
	case !a.builder.addPath(port, j.values[level], cost):
		return false
	}
	j.values[level]++
	return true
}

// choose follows a path of this agent's own diagram, which no check or child can rule out.
func (a *diagramAgent) choose(port agent.Port, m *values) {
	decide(port, a.join, m, a.sum, a.children)
}
