package reports

import (
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

func TestVariablesWithNoNameKeepTheirValuesApart(t *testing.T) {
	solution := Solution{
		Problem: &dcop.Problem{Variables: []dcop.Variable{{Size: 2}, {Size: 2}}},
		Result:  &solver.Result{Status: solver.Satisfied, Assignment: []int{1, 0}},
	}
	var out strings.Builder
	if err := solution.WriteJSON(&out); err != nil {
		t.Fatal(err)
	}
	if err := solution.WriteSummary(&out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`"x0": 1`, `"x1": 0`, "x0 = 1", "x1 = 0"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s is missing from\n%s", want, &out)
		}
	}
}
