//go:build conformance

package main

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// inShared is the path of a file among the reference cases and tools.
func inShared(t testing.TB, path ...string) string {
	t.Helper()
	root := os.Getenv("PIPEPLAN_SHARED")
	if root == "" {
		t.Fatal("PIPEPLAN_SHARED is not set; `make conformance` sets it")
	}
	return filepath.Join(append([]string{root}, path...)...)
}

// reference is a case's folder, and the figures that expected.tsv gives for it.
type reference struct {
	name, folder string
	figures      map[string]float64
}

func references(t *testing.T, path ...string) (all []reference) {
	t.Helper()
	folder := inShared(t, path...)
	table := csv.NewReader(bytes.NewReader(mustRead(t, filepath.Join(folder, "expected.tsv"))))
	table.Comma = '\t'
	rows, err := table.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		r := reference{row[0], filepath.Join(folder, row[0]), map[string]float64{}}
		for i, cell := range row {
			if figure, err := strconv.ParseFloat(cell, 64); err == nil {
				r.figures[rows[0][i]] = figure
			}
		}
		all = append(all, r)
	}
	return all
}

// checkedPlan plans a folder, and has check_plan.py recompute the plan.
func checkedPlan(t *testing.T, folder string, flags ...string) planHead {
	t.Helper()
	document := filepath.Join(t.TempDir(), "plan.json")
	mustRun(t, "", "pipeplan", append([]string{"plan", folder, "--json", document}, flags...)...)
	mustRun(t, "", "python3", "-B", inShared(t, "tools", "check_plan.py"), folder, document)
	return headOf(t, mustRead(t, document))
}

func TestConformanceEveryCaseGetsAGoodPlanAndAnHonestGap(t *testing.T) {
	for _, c := range references(t, "cases") {
		t.Run(c.name, func(t *testing.T) {
			plan, best, bound := checkedPlan(t, c.folder, "--time-limit", "5s"), c.figures["best"], c.figures["bound"]
			t.Logf("%s, %+.4f%% on the best known, with a gap of %.4f%%", plan.Status, 100*(plan.Objective/best-1), 100*plan.Gap)
			if plan.LowerBound > best*(1+1e-9) || plan.Objective < bound*(1-1e-9) {
				t.Errorf("%+v contradicts the known range, %f to %f", plan, bound, best)
			}
			if plan.Objective > 1.01*best {
				t.Errorf("the objective %f is over 1%% above %f", plan.Objective, best)
			}
			if gap := 1 - plan.LowerBound/plan.Objective; math.Abs(plan.Gap-gap) > 1e-12 ||
				(plan.Status == "optimal") != (gap <= 1e-9) || (plan.Status == "feasible") != (gap > 1e-4) {
				t.Errorf("the status or the gap of %+v does not follow from its figures", plan)
			}
		})
	}
}

// Where penalties dwarf it, a gap on the total could hide any waste in transport.
func TestConformanceTransportIsMinimisedBesidePenalties(t *testing.T) {
	folder := inShared(t, "cases", "saopaulo-outage")
	exact := checkedPlan(t, folder, "--gap", "0", "--time-limit", "1m")
	if exact.Status != "optimal" {
		t.Fatalf("no optimum to compare with: %+v", exact)
	}
	for _, gap := range []string{"0.0001", "0.01"} {
		if plan := checkedPlan(t, folder, "--gap", gap); plan.TransportCost > 1.01*exact.TransportCost {
			t.Errorf("with --gap %s, transport costs %.0f, against the optimum's %.0f", gap, plan.TransportCost, exact.TransportCost)
		}
	}
}

func TestConformancePublishedFlowProblemsGiveTheirOptima(t *testing.T) {
	for _, c := range references(t, "public", "flows") {
		t.Run(c.name, func(t *testing.T) {
			plan, optimum := checkedPlan(t, c.folder, "--gap", "0", "--time-limit", "5s"), c.figures["optimum"]
			if math.Abs(plan.Objective-optimum) > 1e-9*optimum || plan.LowerBound > optimum*(1+1e-9) {
				t.Errorf("got %+v, want %f", plan, optimum)
			}
		})
	}
}
