package reports

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pipeplan/pipeplan/solver"
)

const (
	solutionWidth     = 100
	variablesOnScreen = 400
)

// WriteSummary writes the result for a terminal.
func (s *Solution) WriteSummary(w io.Writer) error {
	var out strings.Builder
	line := func(heading, text string) {
		if text != "" {
			fmt.Fprintf(&out, "%-11s%s\n", heading, printable(text))
		}
	}
	r, measure := s.Result, "Cost"
	if s.Problem.Maximize {
		measure = "Reward"
	}
	line("Problem", fmt.Sprintf("%s: %s", s.Problem.Name, counts(int64(len(s.Problem.Variables)), "variable", int64(len(s.Problem.Constraints)), "constraint")))
	line("Status", fmt.Sprintf("%s: %s", s.status(), statusMeanings[s.status()]))
	line("Stopped", r.Stopped)
	if r.Assignment != nil && s.status() != solver.Satisfied {
		line(measure, objectiveText(r.Objective))
	}
	if bound := s.bound(); bound != nil && (r.Status == solver.Feasible || r.Status == solver.Unknown && s.Problem.Scored) {
		line("Bound", "no "+strings.ToLower(measure)+" is better than "+objectiveText(*bound))
	}
	if g := r.Guarantee; g != nil {
		line("Guarantee", fmt.Sprintf("%d-optimal, so at least %.3g%% of the way from the worst (%s) to the optimum, which is no better than %s (%s)",
			g.K, 100*g.Share, objectiveText(g.Worst), objectiveText(g.Bound), g.Method))
	} else if r.LocalOptimum > 0 && r.Status == solver.Feasible {
		line("Converged", fmt.Sprintf("%d-optimal: no change to so few variables improves it", r.LocalOptimum))
	}
	stats := r.Stats
	if r.Picked != "" {
		stats.Algorithm += ", picked because " + r.Picked
	}
	line("Algorithm", stats.Algorithm)
	if r.FoundBy != "" {
		line("Found by", r.FoundBy+", which ran first; its work is not counted below")
	}
	line("Work", counts(stats.Cycles, "cycle", stats.Messages, "message")+fmt.Sprintf(", %d NCCC", stats.NCCC))
	if stats.ENCCC > 0 {
		line("Delayed", fmt.Sprintf("%d NCCC, with each cycle of delay worth one check", stats.ENCCC))
	}
	if stats.Depth > 0 {
		line("Depth", strconv.FormatInt(stats.Depth, 10))
	}
	if stats.TotalSize > 0 {
		line("Sent", fmt.Sprintf("%d table entries, at most %d in one message", stats.TotalSize, stats.LargestSize))
	}
	if stats.OrderingMessages > 0 {
		line("Ordering", counts(stats.OrderingCycles, "cycle", stats.OrderingMessages, "message")+" to build the tree")
	}
	if stats.DetectionMessages > 0 {
		line("Ending", counts(stats.DetectionCycles, "cycle", stats.DetectionMessages, "message")+" to detect the end")
	}
	if stats.Acknowledgements+stats.Retransmissions+stats.Lost+stats.Corrupted > 0 {
		line("Network", fmt.Sprintf("%d lost, %d corrupted; %s", stats.Lost, stats.Corrupted, counts(stats.Retransmissions, "retransmission", stats.Acknowledgements, "acknowledgement")))
	}
	if r.Assignment != nil {
		s.writeAssignment(&out)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

var statusMeanings = map[solver.Status]string{
	solver.Optimal:    "no assignment is better",
	solver.Satisfied:  "every constraint holds",
	solver.Infeasible: "every assignment is forbidden",
	solver.Feasible:   "an allowed assignment, not proven best",
	solver.Unknown:    "no allowed assignment was found, and none was ruled out",
}

func (s *Solution) writeAssignment(out *strings.Builder) {
	cells, width := make([]string, min(len(s.Problem.Variables), variablesOnScreen)), 0
	for i := range cells {
		cells[i] = printable(fmt.Sprint(s.name(i), " = ", s.label(i)))
		width = max(width, utf8.RuneCountInString(cells[i])+3)
	}
	columns := max(1, solutionWidth/max(1, width))
	for i, cell := range cells {
		if i%columns == 0 {
			out.WriteString("\n")
		}
		if out.WriteString(cell); (i+1)%columns != 0 && i+1 < len(cells) {
			out.WriteString(strings.Repeat(" ", width-utf8.RuneCountInString(cell)))
		}
	}
	if out.WriteString("\n"); len(cells) < len(s.Problem.Variables) {
		fmt.Fprintf(out, "… and %d more, which --json lists\n", len(s.Problem.Variables)-len(cells))
	}
}

// objectiveText hides the last digits, which hold only the rounding of a sum.
func objectiveText(x float64) string {
	if x == float64(int64(x)) {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}

func counts(a int64, aNoun string, b int64, bNoun string) string {
	plural := map[bool]string{true: "s"}
	return fmt.Sprintf("%d %s%s, %d %s%s", a, aNoun, plural[a != 1], b, bNoun, plural[b != 1])
}
