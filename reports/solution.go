package reports

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// Solution is what a run found for a generic problem.
type Solution struct {
	Problem *dcop.Problem
	Result  *solver.Result
	Notes   []string // what the reader ignored or assumed
}

// status calls a satisfying assignment optimal where the problem states an objective, unless a
// satisfaction algorithm was asked for.
func (s *Solution) status() solver.Status {
	if s.Result.Status != solver.Satisfied || !s.Problem.Scored {
		return s.Result.Status
	}
	for _, a := range solver.Algorithms() {
		if a.Name == s.Result.Stats.Algorithm && a.Satisfaction && s.Result.Picked == "" {
			return solver.Satisfied
		}
	}
	return solver.Optimal
}

// bound is nil where nothing is proven, or there is nothing to bound.
func (s *Solution) bound() *float64 {
	if s.Result.Status == solver.Infeasible {
		return nil
	}
	return finiteOrNil(s.Result.Bound)
}

func finiteOrNil(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return new(x + 0) // adding 0 drops the sign of a negative zero
}

// name calls a variable that has none what the solver's trace calls it.
func (s *Solution) name(variable int) string {
	if name := s.Problem.Variables[variable].Name; name != "" {
		return name
	}
	return fmt.Sprint("x", variable)
}

func (s *Solution) label(variable int) any {
	v, value := s.Problem.Variables[variable], s.Result.Assignment[variable]
	if v.Labels == nil {
		return value
	}
	if x, ok := v.Labels[value].(float64); ok && finiteOrNil(x) == nil {
		return fmt.Sprint(x)
	}
	return v.Labels[value]
}

// WriteJSON writes the document that docs/problems.md describes.
func (s *Solution) WriteJSON(w io.Writer) error {
	document := struct {
		Format       int               `json:"format"`
		Problem      string            `json:"problem"`
		Status       solver.Status     `json:"status"`
		Sense        string            `json:"sense"`
		Objective    *float64          `json:"objective"`
		Bound        *float64          `json:"bound"`
		Stopped      string            `json:"stopped,omitempty"`
		Picked       string            `json:"picked,omitempty"`
		FoundBy      string            `json:"found_by,omitempty"`
		LocalOptimum int               `json:"local_optimum,omitempty"`
		Guarantee    *solver.Guarantee `json:"guarantee,omitempty"`
		Notes        []string          `json:"notes,omitempty"`
		Solver       solver.Stats      `json:"solver"`
		Assignment   json.RawMessage   `json:"assignment"`
	}{Format: 1, Problem: s.Problem.Name, Status: s.status(), Sense: "min", Bound: s.bound(), Stopped: s.Result.Stopped,
		Picked: s.Result.Picked, FoundBy: s.Result.FoundBy, LocalOptimum: s.Result.LocalOptimum,
		Guarantee: s.Result.Guarantee, Notes: s.Notes, Solver: s.Result.Stats}
	if s.Problem.Maximize {
		document.Sense = "max"
	}
	if s.Result.Assignment != nil {
		document.Objective = finiteOrNil(s.Result.Objective)
		var err error
		if document.Assignment, err = s.assignmentJSON(); err != nil {
			return err
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// assignmentJSON keeps the variables in the problem's order, which a map would lose.
func (s *Solution) assignmentJSON() ([]byte, error) {
	object := []byte{'{'}
	for i := range s.Problem.Variables {
		pair, err := json.Marshal(map[string]any{s.name(i): s.label(i)})
		if err != nil {
			return nil, err
		}
		if i > 0 {
			object = append(object, ',')
		}
		object = append(object, pair[1:len(pair)-1]...)
	}
	return append(object, '}'), nil
}
