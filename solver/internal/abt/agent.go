package abt

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

const nobody = -1

// backtracker is an agent of ABT or, with an ordering, of ABT_DO.
type backtracker struct {
	view     *agent.View
	store    *discsp.Store
	ordering *ordering // nil if the order is fixed
	links    []int     // who is told of each new value
	owed     []int     // who must be told the value even if it stays
	stopped  bool
}

func newFixed(view *agent.View) agent.Agent {
	firstLower, _ := slices.BinarySearch(view.Neighbours, view.Self)
	return &backtracker{
		view:  view,
		store: discsp.NewStore(view, view.Evaluates, func(agent int) int { return agent }),
		links: slices.Clip(view.Neighbours[firstLower:]),
	}
}

func newDynamic(view *agent.View) agent.Agent {
	o := &ordering{view: view, heuristic: view.Options["heuristic"]}
	return &backtracker{
		view:     view,
		store:    discsp.NewStore(view, view.Constraints, o.positionOf),
		ordering: o,
		links:    slices.Clip(view.Neighbours), // any of them may come to be lower
	}
}

func (a *backtracker) Start(port agent.Port) {
	if a.ordering != nil && !a.ordering.start(port) {
		a.stopped = true
		return
	}
	a.store.Rerank()
	a.checkView(port, nobody)
}

func (a *backtracker) Receive(port agent.Port, inbox []agent.Envelope) {
	if a.stopped {
		return
	}
	reordered := false
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case ok:
			a.store.Hear(discsp.Binding{Agent: e.From, Value: m.Value, Stamp: m.Stamp})
			if a.ordering != nil {
				a.ordering.left[e.From] = m.Left
			}
		case reorder:
			a.ordering.left[e.From] = m.Left
			reordered = a.ordering.consider(m.Order) || reordered
		case discsp.AddLink:
			a.links = append(a.links, e.From)
			if m.Stamp != a.store.Stamps[discsp.Own] {
				a.owe(e.From)
			}
		}
	}
	if reordered {
		a.ordering.locate()
		a.store.Rerank()
	}
	// Nogoods come second, so that they are judged against all the news.
	objector := nobody
	for _, e := range inbox {
		if m, is := e.Message.(nogood); is && a.accept(port, e.From, m) && a.ordering != nil {
			objector = a.ordering.preferred(objector, e.From)
		}
	}
	a.checkView(port, objector)
}

// accept reports whether a nogood rules out the current value.
func (a *backtracker) accept(port agent.Port, from int, m nogood) bool {
	// The sender has forgotten the value that it names. A later one is already on its way.
	if slices.Contains(m.Bindings, a.store.Binding(discsp.Own)) {
		a.owe(from)
	}
	if !a.store.Agrees(m.Bindings) {
		return false
	}
	if a.ordering != nil {
		if lowest := a.ordering.lowestIn(m.Bindings); lowest != a.view.Self {
			port.Send(lowest, m)
			return false
		}
	}
	a.store.Record(port, m.Bindings)
	return true
}

func (a *backtracker) owe(to int) {
	if !slices.Contains(a.owed, to) {
		a.owed = append(a.owed, to)
	}
}

// checkView backtracks until some value suits the view, and reports it. The objector is the agent
// whose nogood ruled out the current value, if any did.
func (a *backtracker) checkView(port agent.Port, objector int) {
	value, found := a.store.Choose()
	for ; !found; value, found = a.store.Choose() {
		resolvent := a.store.Resolve()
		if len(resolvent) == 0 {
			a.stopped = true
			discsp.Refute(port)
			return
		}
		culprit := resolvent[len(resolvent)-1].Agent
		port.Send(culprit, nogood{resolvent})
		a.store.Forget(culprit)
	}
	hadValue := a.store.Values[discsp.Own] != discsp.Unknown
	changed := a.store.Take(port, value)
	audience := a.owed
	if changed {
		audience = a.links
	}
	if len(audience) > 0 {
		var report agent.Message = ok{Value: value, Stamp: a.store.Stamps[discsp.Own], Left: a.store.Left()}
		for _, to := range audience {
			port.Send(to, report)
		}
	}
	a.owed = a.owed[:0]
	if changed && hadValue && a.ordering != nil {
		// Only lower agents move, so the store's ranks stay right where they matter.
		a.ordering.propose(port, objector, a.store.Left())
	}
}
