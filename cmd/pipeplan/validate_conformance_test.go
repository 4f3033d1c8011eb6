//go:build conformance

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Each row gives inputs, the exit status, and the objective or the words of the error.
func TestConformanceInputsAsPlannersSaveThem(t *testing.T) {
	folder := filepath.Join(os.Getenv("PIPEPLAN_SHARED"), "inputs")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimRight(string(table), "\n"), "\n")[1:] {
		row := strings.Split(line, "\t")
		t.Run(row[0], func(t *testing.T) {
			var stdout, stderr bytes.Buffer
			for _, args := range []string{"validate", "plan --gap 0 --json -"} {
				stdout.Reset()
				stderr.Reset()
				command := exec.CommandContext(t.Context(), "pipeplan", strings.Fields(args+" "+row[0])...)
				command.Dir, command.Stdout, command.Stderr = folder, &stdout, &stderr
				if err := command.Run(); strconv.Itoa(command.ProcessState.ExitCode()) != row[1] {
					t.Fatalf("%s: %v, want status %s\n%s", args, err, row[1], &stderr)
				}
				for word := range strings.SplitSeq(row[3], "|") {
					if !strings.Contains(stderr.String(), word) {
						t.Errorf("%s: %q is not in %s", args, word, &stderr)
					}
				}
			}
			if want, err := strconv.ParseFloat(row[2], 64); err == nil {
				var plan struct{ Objective float64 }
				if err := json.Unmarshal(stdout.Bytes(), &plan); err != nil || plan.Objective < want-0.01 || plan.Objective > want+0.01 {
					t.Errorf("the objective is %v (%v), want %v", plan.Objective, err, want)
				}
			}
		})
	}
}
