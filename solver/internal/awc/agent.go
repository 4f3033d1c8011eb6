package awc

import (
	"cmp"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// bytesPerValue is the size of a verdict.
const bytesPerValue = 48

// committer is an agent of AWC.
type committer struct {
	given      *agent.View
	view       *discsp.View
	memory     memory
	priorities []int // by slot
	links      []int // who is told of each change
	stopped    bool

	verdicts []verdict // by value; scratch
}

// verdict is what speaks against a value.
type verdict struct {
	lower  int // broken constraints and nogoods that have a lower agent
	higher int // and those that do not
	// The best of the latter to learn from: the smallest, then the one with the highest agents.
	size, lowest int
	rule         *discsp.Rule
	lesson       *lesson
}

func newCommitter(given *agent.View) agent.Agent {
	view := discsp.NewView(given, given.Constraints)
	return &committer{
		given: given, view: view,
		memory:     memory{view: view, sizes: given.Sizes, seen: map[string]struct{}{}},
		priorities: make([]int, len(view.Agents)),
		links:      slices.Clip(given.Neighbours),
	}
}

func (a *committer) Start(port agent.Port) {
	size := a.given.Sizes[a.given.Self]
	if !port.Reserve(int64(size) * bytesPerValue) {
		a.stopped = true
		return
	}
	a.verdicts = make([]verdict, size)
	a.view.Take(port, a.given.Rand.IntN(size))
	a.report(port, a.links)
	a.checkView(port) // a unary constraint may forbid that value
}

func (a *committer) Receive(port agent.Port, inbox []agent.Envelope) {
	if a.stopped {
		return
	}
	linked := len(a.links)
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case ok:
			slot := a.view.Slot(e.From)
			a.view.Values[slot], a.priorities[slot] = m.Value, m.Priority
			a.memory.wake(slot, m.Value)
		case nogood:
			a.learn(port, m.Bindings)
		case discsp.AddLink:
			a.links = append(a.links, e.From)
		}
	}
	if !a.checkView(port) {
		a.report(port, a.links[linked:])
	}
}

// learn stores a nogood. A stranger in it is believed to hold its value until it answers the link.
func (a *committer) learn(port agent.Port, bindings discsp.Nogood) {
	if !a.memory.admit(port, bindings) {
		return
	}
	for _, b := range bindings {
		if slot, isNew := a.view.Meet(b.Agent); isNew {
			a.view.Values[slot] = b.Value
			a.priorities = append(a.priorities, 0)
			port.Send(b.Agent, discsp.AddLink{})
		}
	}
	a.memory.learn(bindings)
}

func (a *committer) report(port agent.Port, audience []int) {
	if len(audience) == 0 {
		return
	}
	var m agent.Message = ok{Value: a.view.Values[discsp.Own], Priority: a.priorities[discsp.Own]}
	for _, to := range audience {
		port.Send(to, m)
	}
}

// height orders agents: by priority, then by the solver's order.
func (a *committer) height(slot int) int {
	return a.priorities[slot]*len(a.given.Sizes) - a.view.Agents[slot]
}

func (a *committer) lowestOfRule(r *discsp.Rule) int {
	lowest := math.MaxInt
	for _, slot := range r.Others {
		lowest = min(lowest, a.height(slot))
	}
	return lowest
}

func (a *committer) lowestOfLesson(l *lesson) int {
	lowest := math.MaxInt
	for _, other := range l.others {
		lowest = min(lowest, a.height(int(other.slot)))
	}
	return lowest
}

// checkView changes the value if it clashes with higher agents, and reports whether links were told.
func (a *committer) checkView(port agent.Port) bool {
	if a.suitsHigher() {
		return false
	}
	a.weigh()
	if !slices.ContainsFunc(a.verdicts, func(v verdict) bool { return v.higher == 0 }) {
		resolvent := a.resolve()
		if len(resolvent) == 0 {
			a.stopped = true
			discsp.Refute(port)
			return true
		}
		if !a.memory.admit(port, resolvent) {
			return false // its agents have it already, and the lowest of them must act
		}
		var m agent.Message = nogood{resolvent}
		for _, b := range resolvent {
			port.Send(b.Agent, m)
		}
		a.priorities[discsp.Own] = slices.Max(a.priorities) + 1
		a.weigh()
	}
	a.view.Take(port, a.leastConflicting())
	a.report(port, a.links)
	return true
}

func (a *committer) suitsHigher() bool {
	value, own := a.view.Values[discsp.Own], a.height(discsp.Own)
	for _, l := range a.memory.matching() {
		if l.value == value && a.lowestOfLesson(l) > own {
			return false
		}
	}
	for i := range a.view.Rules {
		if r := &a.view.Rules[i]; a.lowestOfRule(r) > own && a.view.Forbids(r, value) {
			return false
		}
	}
	return true
}

// weigh fills in the verdicts.
func (a *committer) weigh() {
	clear(a.verdicts)
	own := a.height(discsp.Own)
	for i := range a.view.Rules {
		r := &a.view.Rules[i]
		lowest := a.lowestOfRule(r)
		for value := range a.verdicts {
			if v := &a.verdicts[value]; a.view.Forbids(r, value) && v.charge(own, len(r.Others), lowest) {
				v.rule = r
			}
		}
	}
	for _, l := range a.memory.live {
		if v := &a.verdicts[l.value]; v.charge(own, len(l.others), a.lowestOfLesson(l)) {
			v.rule, v.lesson = nil, l
		}
	}
}

// charge counts a broken constraint or nogood, and reports whether it is the best to learn from.
func (v *verdict) charge(own, size, lowest int) bool {
	if lowest < own {
		v.lower++
		return false
	}
	v.higher++
	better := v.higher == 1 || size < v.size || size == v.size && lowest > v.lowest
	if better {
		v.size, v.lowest = size, lowest
	}
	return better
}

// resolve joins the best nogood of each value.
func (a *committer) resolve() discsp.Nogood {
	var resolvent discsp.Nogood
	for _, v := range a.verdicts {
		if v.rule != nil {
			for _, slot := range v.rule.Others {
				resolvent = append(resolvent, a.view.Binding(slot))
			}
			continue
		}
		for _, other := range v.lesson.others {
			resolvent = append(resolvent, a.view.Binding(int(other.slot)))
		}
	}
	slices.SortFunc(resolvent, func(x, y discsp.Binding) int { return cmp.Compare(x.Agent, y.Agent) })
	return slices.Compact(resolvent)
}

// leastConflicting picks, among the values that suit the higher agents, one that breaks least with
// the lower ones. Ties are drawn at random. An agent that has just risen always has such a value,
// since the resolvent was not empty.
func (a *committer) leastConflicting() int {
	best, ties := discsp.Unknown, 0
	for value, v := range a.verdicts {
		switch {
		case v.higher > 0:
		case ties == 0 || v.lower < a.verdicts[best].lower:
			best, ties = value, 1
		case v.lower == a.verdicts[best].lower:
			if ties++; a.given.Rand.IntN(ties) == 0 {
				best = value
			}
		}
	}
	return best
}
