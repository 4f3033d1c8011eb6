package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/cmd/pipeplan/internal/bench"
)

// runsOf reads bench's CSV, without its timings.
func runsOf(t *testing.T, text []byte) (runs []map[string]string) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%v in\n%s", err, text)
	}
	for _, row := range rows[1:] {
		run := map[string]string{}
		for i, column := range rows[0] {
			run[column] = row[i]
		}
		delete(run, "seconds")
		runs = append(runs, run)
	}
	return runs
}

func TestBenchIsTheSameOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	on := func(jobs string) []map[string]string {
		return runsOf(t, mustRun(t, "", "pipeplan", "bench", "--generate", "coloring --vertices 6,8 --max-cost 9", "--generate", "category",
			"--algorithm", "adopt:preprocess=none,sbb,dsa:rounds=20", "--instances", "3", "--seeds", "2", "--max-cycles", "300",
			"--delay", "3", "--loss", "0.1", "--corrupt", "0.05", "--csv", "-", "--jobs", jobs))
	}
	if one, many := on("1"), on("7"); len(one) != 3*3*3*2 || !slices.EqualFunc(one, many, maps.Equal) {
		t.Errorf("one core gave\n%v\nand seven gave\n%v", one, many)
	}
}

func TestBenchRowsCanBeRepeatedWithGenerateAndSolve(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for _, run := range runsOf(t, mustRun(t, folder, "pipeplan", "bench", "--generate", "discsp --variables 10 --tightness 0.4,0.6",
		"--algorithm", "abt-do:heuristic=random,delay=2", "--instances", "2", "--seed", "5", "--csv", "-")) {
		mustRun(t, folder, "pipeplan", strings.Fields("generate "+run["instance"]+" -o p.xml")...)
		var solved struct {
			Status string
			Solver struct{ Cycles, Messages, NCCC json.Number }
		}
		if err := json.Unmarshal(mustRun(t, folder, "pipeplan", "solve", "p.xml", "--algorithm", "abt-do", "--option", "heuristic=random",
			"--delay", "2", "--seed", run["seed"], "--json", "-"), &solved); err != nil {
			t.Fatal(err)
		}
		got := []string{solved.Status, solved.Solver.Cycles.String(), solved.Solver.Messages.String(), solved.Solver.NCCC.String()}
		if !slices.Equal(got, []string{run["status"], run["cycles"], run["messages"], run["nccc"]}) {
			t.Errorf("solve gave %v, and bench %v", got, run)
		}
	}
}

func TestEveryPresetRuns(t *testing.T) {
	t.Parallel()
	help := string(mustRun(t, "", "pipeplan", "bench", "--help"))
	for _, preset := range bench.Presets {
		t.Run(preset.Name, func(t *testing.T) {
			if !strings.Contains(help, preset.Title) {
				t.Error("the help leaves it out")
			}
			for _, sweep := range slices.Concat(preset.Reduced.Sweeps, preset.Paper.Sweeps) {
				parsed, err := bench.ParseSweep(sweep)
				if err == nil {
					_, err = parsed.Family(1, 0, generateSubject)
				}
				if err != nil {
					t.Errorf("%s: %v", sweep, err)
				}
			}
			folder := t.TempDir()
			table := mustRun(t, folder, "pipeplan", "bench", "--preset", preset.Name, "--scale", "tiny", "--max-cycles", "500", "--csv", "r.csv", "--svg", "p.svg")
			for _, run := range runsOf(t, mustRead(t, filepath.Join(folder, "r.csv"))) {
				if run["outcome"] != "finished" && run["outcome"] != "cycle_limit" {
					t.Errorf("got %v", run)
				}
			}
			for _, pair := range preset.Comparisons {
				if !bytes.Contains(table, []byte(pair.Of+" / "+pair.To+"  ")) {
					t.Errorf("%v is not in\n%s", pair, table)
				}
			}
			if err := xml.Unmarshal(mustRead(t, filepath.Join(folder, "p.svg")), new(struct{})); err != nil {
				t.Error(err)
			}
		})
	}
}
