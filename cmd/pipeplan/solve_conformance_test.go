//go:build conformance

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/importers"
)

type solveDocument struct {
	Status, Sense, Stopped string
	Objective, Bound       *float64
	Assignment             map[string]any
}

func solveFile(t *testing.T, args ...string) (document solveDocument) {
	t.Helper()
	if err := json.Unmarshal(mustRun(t, ".", "pipeplan", append([]string{"solve", "--json", "-"}, args...)...), &document); err != nil {
		t.Fatal(err)
	}
	return document
}

func publicProblems(t *testing.T) string {
	shared := os.Getenv("PIPEPLAN_SHARED")
	if shared == "" {
		t.Fatal("PIPEPLAN_SHARED must name the shared folder")
	}
	return filepath.Join(shared, "public", "dcop")
}

// The runs are limited in cycles, not in time, so that a busy machine decides the same rows.
func TestConformancePublicProblems(t *testing.T) {
	folder := publicProblems(t)
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, decided := strings.Split(strings.TrimSpace(string(table)), "\n")[1:], 0
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		path, args, status, size := filepath.Join(folder, cells[0]), strings.Fields(cells[1]), cells[2], cells[6]
		optimum, _ := strconv.ParseFloat(cells[3], 64)
		got := solveFile(t, append(args, path, "--max-cycles", "300000", "--time-limit", "2m")...)
		sign := map[string]float64{"min": 1, "max": -1}[got.Sense]
		switch {
		case got.Status == status && (got.Objective == nil || math.Abs(*got.Objective-optimum) < 1e-9):
			decided++
		case got.Status != "feasible" && got.Status != "unknown", size == "tiny",
			got.Objective != nil && (status == "infeasible" || sign*(*got.Objective-optimum) < -1e-9),
			got.Bound != nil && status != "infeasible" && sign*(*got.Bound-optimum) > 1e-9:
			t.Errorf("%s: got %+v, want %s %s", cells[0], got, status, cells[3])
		default:
			t.Logf("%s is left %s", cells[0], got.Status)
		}
		if got.Assignment != nil {
			checkSolvedAssignment(t, path, args, cells[4], got)
		}
	}
	if t.Logf("%d of %d rows are decided", decided, len(rows)); decided < 73 {
		t.Fail()
	}
}

func checkSolvedAssignment(t *testing.T, path string, args []string, variables string, got solveDocument) {
	var options importers.ProblemOptions
	if len(args) == 2 {
		options.Colors, _ = strconv.Atoi(args[1])
	}
	p, _, err := importers.ReadProblem([]string{path}, options)
	if err != nil || strconv.Itoa(len(got.Assignment)) != variables {
		t.Fatalf("%s: %d variables are assigned, want %s; %v", path, len(got.Assignment), variables, err)
	}
	values := make([]int, len(p.Variables))
	for i, v := range p.Variables {
		label := fmt.Sprint(got.Assignment[v.Name])
		if values[i], _ = strconv.Atoi(label); v.Labels != nil {
			values[i] = slices.IndexFunc(v.Labels, func(l any) bool { return fmt.Sprint(l) == label })
		}
	}
	if cost := p.Objective(values); math.Abs(cost-*got.Objective) > 1e-9 {
		t.Errorf("%s: the assignment costs %g, and the document says %g", path, cost, *got.Objective)
	}
}

func TestConformanceDenseProblemsStopDPOPAtTheMemoryLimit(t *testing.T) {
	for _, args := range [][]string{{"xcsp/xdiscsp_RandomDCOP_20_10_1.xml"}, {"dimacs/queen6_6.col", "--colors", "7"}} {
		args[0] = filepath.Join(publicProblems(t), args[0])
		if got := solveFile(t, append(args, "--algorithm", "dpop")...); got.Status != "unknown" || !strings.Contains(got.Stopped, "memory limit") {
			t.Errorf("%s: got %+v", args[0], got)
		}
	}
}

// toulbar2 reads the WCSP that generate writes, and the functions given by keyword, as we do.
func TestConformanceToulbar2Agrees(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.wcsp")
	compare := func(what string) {
		printed, err := exec.Command("toulbar2", path).Output()
		if err != nil {
			t.Fatal(err)
		}
		theirs, ours := "none", "none"
		if found := regexp.MustCompile(`Optimum: (\d+)`).FindSubmatch(printed); found != nil {
			theirs = string(found[1])
		}
		if got := solveFile(t, path); got.Objective != nil {
			ours = strconv.FormatFloat(*got.Objective, 'f', -1, 64)
		}
		if ours != theirs {
			t.Errorf("%s: the optimum is %s, and toulbar2's %s", what, ours, theirs)
		}
	}
	for _, kind := range []string{"discsp --variables 12", "discsp --variables 12 --tightness 0.8", "max-discsp --tightness 0.9 --max-cost 7",
		"coloring --density 3 --max-cost 50", "coloring --max-cost 10000 --all-pairs"} {
		mustRun(t, ".", "pipeplan", append([]string{"generate"}, strings.Fields(kind+" -o "+path)...)...)
		compare(kind)
	}
	for _, function := range []string{">= 1 2", "> 1 2", "<= -1 2", "< -1 2", "= 2 1", "disj 2 3 40", "sdisj 2 3 4 4 7 9"} {
		for pair := range 25 {
			// Two unary functions pin the variables, so the optimum is one cost of the function.
			text := fmt.Sprintf("p 2 5 3 1000\n5 5\n2 0 1 -1 %s\n1 0 1000 1\n%d 0\n1 1 1000 1\n%d 0\n", function, pair/5, pair%5)
			if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
			compare(text)
		}
	}
}
