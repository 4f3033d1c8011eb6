// Package dcop states distributed constraint optimisation problems.
//
// A problem has variables with finite domains, each controlled by an agent, and constraints
// that give a cost to the values of any number of variables. Values are indexes into the domain,
// from 0. Costs are functions, so a constraint over many variables needs no table.
package dcop

// Problem is a set of variables and the costs over them. The objective is the sum of the costs.
type Problem struct {
	Name        string
	Variables   []Variable
	Constraints []Constraint

	// Maximize makes the costs rewards. A forbidden combination is then −Inf, not +Inf.
	Maximize bool
	// Limit, if set, forbids every assignment whose objective is not strictly better than it.
	Limit *float64
	// Scored says that the source states an objective, even if every cost turns out to be zero or
	// forbidden. It changes no search; reports then call a satisfying assignment optimal.
	Scored bool
}

// Variable is one decision. Its values are 0 to Size−1, and are tried in that order where an
// algorithm has no better idea.
type Variable struct {
	Name   string
	Agent  string // who controls it; blank for an agent of its own
	Size   int
	Labels []any // what the values stand for: nil, or Size strings, numbers or booleans
}

// Constraint is one term of the objective.
type Constraint struct {
	Name  string
	Scope []int // distinct indexes into Problem.Variables; empty for a constant

	// Cost takes one value for each variable of the scope. It may be negative, fractional or
	// infinite. It must be safe to call from several goroutines, and must not keep or change its
	// argument. It is nil in a process that does not hold the constraint.
	Cost func(values []int) float64

	// Best, if set, promises that no cost is better than it: none lower or, when maximising, none
	// higher. Without it the solver looks at every combination, and refuses if there are too many.
	Best *float64
	// Hard promises that every cost is zero or forbidden. The solver finds that out by itself
	// unless Best is set or there are too many combinations.
	Hard bool
}

// Objective is the sum of the costs of a complete assignment, given by variable.
func (p *Problem) Objective(assignment []int) float64 {
	total := 0.0
	var values []int
	for _, c := range p.Constraints {
		values = values[:0]
		for _, v := range c.Scope {
			values = append(values, assignment[v])
		}
		total += c.Cost(values)
	}
	return total
}
