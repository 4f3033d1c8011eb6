// Package apo is Asynchronous Partial Overlay (Mailler and Lesser 2004), corrected so that it ends.
//
// Each agent knows the constraints of a connected group, at first itself and its neighbours, and
// its priority is that group's size. An agent in conflict that expects no higher mediator changes
// its own value if that is enough. Otherwise it mediates: it locks the members that are free, solves
// the group's problem with the fewest conflicts outside, hands out the values, and links with the
// outsiders that it has put in conflict. A group without a solution proves that there is none.
//
// As published, two mediators with stale views can undo each other's work for ever, while neither
// group grows (Grinshpoun, Zazon, Binshtok and Meisels 2007). Here accept! carries the whole
// solution, as that paper proposes, and three more rules make the run end under any delay:
//
//  1. An agent changes its value alone at most once for each size of its group.
//  2. A mediator whose group is as it was after its last session links with one more agent.
//  3. If there is no such agent, a session that some member has refused changes nothing.
//
// By 1 and 2, values change only finitely often outside sessions that lock the whole component.
// While they stay, the views come true, the highest agent in conflict is the only one to ask, and
// nobody refuses it. Its session solves the problem, or proves that nothing does.
package apo

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:    "apo",
	Summary: "asynchronous partial overlay: mediators solve growing parts of the problem",
	Messages: []agent.Message{
		introduction{}, ok{}, invitation{}, refusal{}, evaluation{}, accept{}, resume{},
	},
	New:           func(view *agent.View) agent.Agent { return newMediator(view) },
	Satisfaction:  true,
	Symmetric:     true,
	EndsInSilence: true,
	NoSeparator:   true,
}}
