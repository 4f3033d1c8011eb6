package apo

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// session is a mediation, as its mediator sees it.
type session struct {
	members []int           // the group when it began, as slots
	labels  map[int][]label // by slot, of the members that joined
	awaited int             // answers
	search  *search         // nil until all have answered
}

func (s *session) enrol(slot int, labels []label) { s.labels[slot] = labels }

func (s *session) joined(slot int) bool {
	_, joined := s.labels[slot]
	return joined
}

// mediate invites the group to a session.
func (a *mediator) mediate(port agent.Port) {
	members := slices.Clip(a.members)
	a.session = &session{members: members, labels: make(map[int][]label, len(members)), awaited: len(members) - 1}
	var m agent.Message = invitation{len(members)}
	for _, slot := range members[1:] {
		a.peers[slot].toldWants = true // the invitation says so
		port.Send(a.view.Agents[slot], m)
	}
}

// chooseSolution does a slice of the search, and ends the session if that was the last.
func (a *mediator) chooseSolution(port agent.Port) {
	s := a.session
	if s.search == nil {
		s.enrol(discsp.Own, a.labels(port))
		if !a.published && a.mediatedAt == len(a.given.Sizes) && len(s.labels) < len(s.members) {
			a.dismiss(port, nil)
			return
		}
		if a.stopped = !port.Reserve(a.searchBytes()); a.stopped {
			return
		}
		s.search = a.pose()
	}
	finished, checks := s.search.advance()
	a.given.Constraints[0].Count(checks)
	if !finished {
		a.pause(port)
		return
	}
	port.Reserve(-a.searchBytes())
	if s.search.best == nil {
		a.stopped = true
		discsp.Refute(port)
		return
	}
	a.conclude(port, s.search.best)
}

func (a *mediator) searchBytes() int64 {
	var values int64
	for _, slot := range a.session.members {
		values += int64(a.given.Sizes[a.view.Agents[slot]])
	}
	return values * bytesPerValue
}

// pose states the group's problem. A value costs the conflicts that it has outside the session.
func (a *mediator) pose() *search {
	s := a.session
	variableOf := make([]int, len(a.peers)) // plus one, by slot
	variables := make([]variable, len(s.members))
	for i, slot := range s.members {
		variableOf[slot] = i + 1
		member := a.view.Agents[slot]
		costs := make([]int, a.given.Sizes[member])
		for _, l := range s.labels[slot] {
			if slices.ContainsFunc(l.Scope, func(other int) bool { return !s.joined(a.view.Slot(other)) }) {
				costs[l.Value]++
			}
		}
		favourite := a.view.Values[slot]
		if a.favourite != nil {
			favourite = a.favourite(member)
		}
		variables[i] = newVariable(costs, favourite)
	}
	var relations []relation
	for _, slot := range s.members {
		tables := a.peers[slot].tables
		for i := range tables {
			t := &tables[i]
			if t.Scope[0] != a.view.Agents[slot] {
				continue // every agent of the scope has it
			}
			scope := make([]int, 0, len(t.Scope))
			for _, other := range t.Scope {
				if slot := a.view.Slot(other); slot >= 0 && variableOf[slot] > 0 {
					scope = append(scope, variableOf[slot]-1)
				}
			}
			if len(scope) == len(t.Scope) {
				relations = append(relations, relation{t, scope})
			}
		}
	}
	return newSearch(variables, relations, &a.forbidden)
}

// conclude hands out a solution, given by member, and widens the group.
func (a *mediator) conclude(port agent.Port, values []int) {
	s := a.session
	solution := make([]discsp.Binding, 0, len(s.labels))
	for i, slot := range s.members {
		if !s.joined(slot) {
			continue
		}
		b := a.view.Binding(slot)
		if b.Value != values[i] {
			b.Value, b.Stamp = values[i], b.Stamp+1
		}
		solution = append(solution, b)
		for _, l := range s.labels[slot] {
			if l.Value == b.Value {
				a.request(l.Scope...)
			}
		}
	}
	if !a.published && a.awaited == 0 && a.mediatedAt == len(a.members) {
		if outsider := a.closestOutsider(); outsider >= 0 {
			a.request(outsider)
		}
	}
	a.mediatedAt = len(s.members)
	a.adopt(port, solution)
	if !a.published {
		a.peers[discsp.Own].wants = a.conflicts(a.view.Values[discsp.Own])
	}
	a.announceLinks(port)
	a.dismiss(port, solution)
}

// request links with those of the agents that are strangers.
func (a *mediator) request(agents ...int) {
	for _, other := range agents {
		if _, isNew := a.link(other); isNew {
			a.awaited++
		}
	}
}

// dismiss unlocks the members that joined.
func (a *mediator) dismiss(port agent.Port, solution []discsp.Binding) {
	var m agent.Message = accept{Status: a.status(), Solution: solution}
	for _, slot := range a.session.members[1:] {
		if !a.session.joined(slot) {
			continue
		}
		if a.published {
			own := slices.Index(solution, a.view.Binding(slot))
			m = accept{Status: a.status(), Solution: solution[own : own+1]}
		}
		a.tell(port, slot, m)
	}
	a.session = nil
}
