package delegation

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// searcher is an agent of ABT-Hyb or IDIBT/CBJ.
//
// After a back message it waits, without a value, until the culprit answers or other news frees a
// value. It waits only on higher agents, and only higher agents relay to it, so nothing deadlocks.
type searcher struct {
	view      *agent.View
	static    bool // IDIBT/CBJ: links and paths are made before the search
	delegates bool
	holdsAll  bool // while it waits, it relays nothing; otherwise all but its conflict set
	order     *disAO
	store     *discsp.Store
	links     links

	searching bool
	waiting   bool
	culprit   discsp.Binding // whose answer is awaited
	stopped   bool
}

func newHybrid(view *agent.View) agent.Agent { return newSearcher(view, false) }
func newIDIBT(view *agent.View) agent.Agent  { return newSearcher(view, true) }

func newSearcher(view *agent.View, static bool) *searcher {
	a := &searcher{
		view: view, static: static,
		delegates: view.Options[delegationOption.Name] == "on",
		holdsAll:  !static || view.Options[holdOption.Name] == "all",
		order:     newDisAO(view, static),
		links:     links{index: discsp.NewIndex(len(view.Sizes))},
	}
	a.store = discsp.NewStore(view, view.Constraints, a.order.rankOf)
	a.store.OneConflictSet = static
	return a
}

func (a *searcher) Start(port agent.Port) { a.order.start(port) }

func (a *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	if a.stopped {
		return
	}
	for _, e := range inbox {
		a.read(port, e)
	}
	if !a.searching && !a.begin(port) {
		return
	}
	// Nogoods come second, so that they are judged against all the news.
	for _, e := range inbox {
		if m, is := e.Message.(back); is {
			a.judge(port, e.From, m)
		}
	}
	a.decide(port)
}

func (a *searcher) read(port agent.Port, e agent.Envelope) {
	switch m := e.Message.(type) {
	case greeting:
		a.order.greeted(e.From, m)
	case parents:
		a.order.reported(m)
	case info:
		for _, b := range m.Bindings {
			a.store.Hear(b)
			if b == a.culprit && b.Agent == e.From {
				a.waiting = false // it keeps its value
			}
		}
	case discsp.AddLink:
		c := a.links.to(e.From)
		c.owed = c.owed || m.Stamp != a.store.Stamps[discsp.Own]
	case request:
		a.links.answer(port, e.From, m.Target, a.store.Stamps[discsp.Own])
	case delegate:
		a.links.undertake(a.store.Slot(e.From), m)
	}
}

// begin starts the search if the ordering is complete, and reports whether it is.
func (a *searcher) begin(port agent.Port) bool {
	if !a.order.finish(port) {
		return false
	}
	for _, parent := range a.order.parents {
		a.store.Meet(parent.Agent)
	}
	a.store.Rerank()
	for _, c := range a.order.children {
		a.links.to(c.Agent)
	}
	if a.static && a.delegates {
		a.links.delegateAll(port, a.order)
	}
	a.order.lowestParent = nil
	a.searching = true
	return true
}

// judge rules out the current value by a child's nogood, unless that is out of date.
func (a *searcher) judge(port agent.Port, from int, m back) {
	// The sender is waiting. If it names an older value, the answer is already on its way.
	if m.Nogood[len(m.Nogood)-1] == a.store.Binding(discsp.Own) {
		a.links.to(from).owed = true
	}
	if !a.store.Agrees(m.Nogood) {
		return
	}
	for i, degree := range m.Degrees {
		if stranger := m.Nogood[i].Agent; a.store.Slot(stranger) < 0 {
			a.order.degrees[stranger] = degree
		}
	}
	a.store.Record(port, m.Nogood)
	if a.delegates && !a.static {
		a.links.offer(port, a.store, from, m.Nogood)
	}
}

// decide takes a value or backtracks, unless it must go on waiting, and passes the news down.
func (a *searcher) decide(port agent.Port) {
	a.waiting = a.waiting && a.store.Left() == 0 && a.store.Binding(a.store.Slot(a.culprit.Agent)) == a.culprit
	own := lacking
	if !a.waiting {
		switch value, found := a.store.Choose(); {
		case !found:
			a.backtrack(port)
		case a.store.Take(port, value):
			own = changed
		default:
			own = kept
		}
	}
	if !a.stopped && (own != lacking || a.delegates && !a.holdsAll) {
		a.links.forward(port, a.store, own)
	}
}

func (a *searcher) backtrack(port agent.Port) {
	m := back{Nogood: a.store.Resolve()}
	if len(m.Nogood) == 0 {
		a.stopped = true
		discsp.Refute(port)
		return
	}
	if !a.static {
		m.Degrees = make([]int, len(m.Nogood))
		for i, b := range m.Nogood {
			m.Degrees[i] = a.order.degrees[b.Agent]
		}
	}
	a.waiting, a.culprit = true, m.Nogood[len(m.Nogood)-1]
	port.Send(a.culprit.Agent, m)
}
