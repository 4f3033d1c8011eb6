package sbb

import (
	"fmt"
	"slices"
)

// Step is one agent's value and, behind it, those of all earlier agents. Paths share their
// beginnings, so extending one copies nothing.
type Step struct {
	Value   int
	Earlier *Step
}

// assignment lists the path's values from the first agent on.
func (s *Step) assignment() []int {
	var values []int
	for ; s != nil; s = s.Earlier {
		values = append(values, s.Value)
	}
	slices.Reverse(values)
	return values
}

// Bounds travel with the token, both ways.
type Bounds struct {
	Cutoff float64 // a branch that costs this much is not worth following
	Closed float64 // the cheapest branch that was cut off or completed
}

// Extend asks the next agent to add its value to a partial assignment.
type Extend struct {
	Path *Step
	Cost float64 // of Path
	Open float64 // the cheapest branch that an earlier agent has yet to try
	Bounds
}

func (m Extend) String() string {
	return fmt.Sprintf("EXTEND %v cost=%g cutoff=%g", m.Path.assignment(), m.Cost, m.Cutoff)
}

// Back asks the previous agent for its next value.
type Back struct{ Bounds }

func (m Back) String() string { return fmt.Sprintf("BACK cutoff=%g", m.Cutoff) }

// Stop ends the search.
type Stop struct{}

func (Stop) String() string { return "STOP" }
