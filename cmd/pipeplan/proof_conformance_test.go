//go:build conformance

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func wantProven(t *testing.T, optimum float64, folder string, flags ...string) {
	t.Helper()
	plan := checkedPlan(t, folder, append(flags, "--gap", "0", "--time-limit", "2m")...)
	if plan.Status != "optimal" || math.Abs(plan.Objective-optimum) > 2e-9*optimum {
		t.Errorf("%v: %+v; the optimum is %f", flags, plan, optimum)
	}
}

func TestConformanceBothAlgorithmsProveTheSmallCases(t *testing.T) {
	for _, c := range references(t, "cases") {
		if c.figures["bases"] > 12 {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			for _, algorithm := range []string{"adopt", "sbb"} {
				wantProven(t, c.figures["best"], c.folder, "--algorithm", algorithm)
			}
		})
	}
}

func TestConformanceEveryMethodProvesTheTinyCases(t *testing.T) {
	for _, c := range references(t, "cases") {
		for i := 0; i < 72 && strings.HasPrefix(c.name, "tiny"); i++ {
			plan := headOf(t, mustRun(t, "", "pipeplan", "plan", c.folder, "--json", "-", "--gap", "0",
				"--algorithm", []string{"adopt", "sbb"}[i%2], "--preprocess", []string{"prices", "paper", "none"}[i/2%3],
				"--values", []string{"alternating", "increasing"}[i/6%2], "--order", []string{"small-tree", "domain", "degree"}[i/12%3],
				"--structure", []string{"tree", "chain"}[i/36]))
			if plan.Status != "optimal" || math.Abs(plan.Objective-c.figures["best"]) > 1e-3 {
				t.Errorf("%s, method %d: %+v", c.name, i, plan)
			}
		}
	}
}

// variantOf copies a reference case, with one table's rows rewritten.
func variantOf(t *testing.T, name, table string, rewrite func(row []string)) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(inShared(t, "cases", name))); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, table+".csv")
	rows, err := csv.NewReader(bytes.NewReader(mustRead(t, path))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		rewrite(row)
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestConformanceProofsDoNotDependOnTheScale(t *testing.T) {
	for _, name := range []string{"saopaulo", "saopaulo-fine", "saopaulo-nominated"} {
		fine := variantOf(t, name, "settings", func(row []string) {
			if row[0] == "lot" {
				row[1] = "1"
			}
		})
		cheap := variantOf(t, name, "tariffs", func(row []string) {
			for i := 2; i < len(row); i++ {
				if tariff, err := strconv.ParseFloat(row[i], 64); err == nil {
					row[i] = fmt.Sprintf("%.6f", tariff/1e4)
				}
			}
		})
		for _, folder := range []string{fine, cheap} {
			optimum := cbcOptimum(t, exported(t, folder))
			wantProven(t, optimum, folder, "--algorithm", "adopt")
			wantProven(t, optimum, folder, "--algorithm", "sbb")
		}
	}
}

func TestConformanceCBCAgreesOnEveryOutage(t *testing.T) {
	const pipelines = 13
	for i := range 2 * pipelines {
		row := 0
		folder := variantOf(t, "saopaulo", "pipelines", func(cells []string) {
			if row++; row == i/2+1 {
				cells[3] = []string{"0", "0.5"}[i%2]
			}
		})
		wantProven(t, cbcOptimum(t, exported(t, folder)), folder)
	}
}
