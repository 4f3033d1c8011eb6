package reports

import (
	"io"

	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/reports/internal/lp"
)

// WriteLP writes the model of a planned network in CPLEX's LP format, which MILP solvers read.
// The file has the model's optimum, however far the result is from it: the result only shows how
// deep into its penalties a tank can matter, so a better one makes a smaller file.
func WriteLP(w io.Writer, result *model.Result) error {
	return lp.Write(w, result.Plan, result.MarginalCosts)
}
