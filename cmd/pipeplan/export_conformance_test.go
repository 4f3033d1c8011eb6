//go:build conformance

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func exported(t *testing.T, inputs ...string) string {
	t.Helper()
	return string(mustRun(t, "", "pipeplan", append([]string{"export", "-o", "-"}, inputs...)...))
}

func cbcOptimum(t *testing.T, model string) float64 {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "model.lp"), []byte(model), 0o666); err != nil {
		t.Fatal(err)
	}
	printed := mustRun(t, folder, "cbc", "model.lp", "ratio", "0", "solve", "solution", "solution.txt")
	if bytes.Contains(printed, []byte("###")) {
		t.Errorf("CBC complains of the file:\n%s", printed)
	}
	found := regexp.MustCompile(`^Optimal - objective value (\S+)`).FindSubmatch(mustRead(t, filepath.Join(folder, "solution.txt")))
	if found == nil {
		t.Fatalf("CBC found no optimum:\n%s", printed)
	}
	optimum, err := strconv.ParseFloat(string(found[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return optimum
}

func TestConformanceCBCSolvesTheExportToTheOptimum(t *testing.T) {
	for _, c := range references(t, "cases") {
		if strings.HasPrefix(c.name, "saopaulo") || strings.HasPrefix(c.name, "tiny") {
			t.Run(c.name, func(t *testing.T) {
				if got, want := cbcOptimum(t, exported(t, c.folder)), c.figures["best"]; math.Abs(got-want) > 1e-9*want {
					t.Errorf("got %f, want %f", got, want)
				}
			})
		}
	}
}

func TestConformanceCBCAgreesOnOddWeeks(t *testing.T) {
	for name, tables := range map[string]map[string]string{
		"odd names":         {},
		"every link closed": {"pipelines": "pipeline,availability\nend,0\nEnd!,0\n", "piers": "pier,availability\n\\ Bounds,0\n"},
		"no weights":        {"settings": "setting,value\nbalance_weight,0\noccupation_weight,0\nshortage_weight,0\n"},
		"shortage alone":    {"settings": "setting,value\nbalance_weight,0\noccupation_weight,0\nshortage_weight,90000\n"},
		"low weights":       {"settings": "setting,value\nlot,10\nbalance_weight,1\noccupation_weight,1000\nshortage_weight,0\n"},
	} {
		t.Run(name, func(t *testing.T) {
			inputs := []string{inRepository(t, "cmd", "pipeplan", "testdata", "odd-names")}
			for table, content := range tables {
				inputs = append(inputs, filepath.Join(t.TempDir(), table+".csv"))
				if err := os.WriteFile(inputs[len(inputs)-1], []byte(content), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			plan := headOf(t, mustRun(t, "", "pipeplan", append([]string{"plan", "--gap", "0", "--json", "-"}, inputs...)...))
			if got := cbcOptimum(t, exported(t, inputs...)); plan.Status != "optimal" || math.Abs(got-plan.Objective) > 1e-9*plan.Objective {
				t.Errorf("CBC finds %f, and pipeplan %+v", got, plan)
			}
		})
	}
}

// Beside penalties, no rerouting of one product may lower the objective. CBC tries, with the other products held.
func TestConformanceCBCCannotRerouteOneProductForLess(t *testing.T) {
	folder := inShared(t, "cases", "net-50x5-outage")
	var plan struct {
		Objective float64
		Settings  struct{ Lot float64 }
		Flows     []struct {
			Link, Product string
			Volume        float64
		}
	}
	if err := json.Unmarshal(mustRun(t, "", "pipeplan", "plan", folder, "--time-limit", "2s", "--json", "-"), &plan); err != nil {
		t.Fatal(err)
	}
	lots, products := map[string]float64{}, map[string]bool{}
	for _, flow := range plan.Flows {
		lane := strings.ReplaceAll(flow.Link, "-", "_") + "." + flow.Product
		lots["forward."+lane], lots["reverse."+lane] = max(flow.Volume, 0)/plan.Settings.Lot, max(-flow.Volume, 0)/plan.Settings.Lot
		products[flow.Product] = true
	}
	if len(products) != 5 {
		t.Fatalf("the plan moves only %v", products)
	}
	model := exported(t, folder)
	for product := range products {
		var held strings.Builder
		for _, lane := range regexp.MustCompile(`(?m)^ ((?:forward|reverse)\.\w+\.(\w+))$`).FindAllStringSubmatch(model, -1) {
			if lane[2] != product {
				fmt.Fprintf(&held, " held.%s: %[1]s = %.0f\n", lane[1], lots[lane[1]])
			}
		}
		if got := cbcOptimum(t, strings.Replace(model, "Bounds\n", held.String()+"Bounds\n", 1)); math.Abs(got-plan.Objective) > 10 {
			t.Errorf("rerouting %s gives %.0f, against the plan's %.0f", product, got, plan.Objective)
		}
	}
}
