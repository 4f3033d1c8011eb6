//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnInterruptedBenchKeepsWhatIsDone(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	// No search ends on 60 variables.
	status, printed := signalAfter(t, "1 of 3 runs done", os.Interrupt, "bench", "--generate", "max-discsp --variables 3,60,4", "--instances", "1",
		"--algorithm", "sbb", "--jobs", "1", "--csv", filepath.Join(out, "runs.csv"), "--svg", filepath.Join(out, "plot.svg"))
	if status != exitFailed || !strings.Contains(printed, "1: 1 not started") || !strings.Contains(printed, "2 of 3 runs were not done") {
		t.Errorf("exit status %d:\n%s", status, printed)
	}
	var outcomes []string
	for _, run := range runsOf(t, mustRead(t, filepath.Join(out, "runs.csv"))) {
		outcomes = append(outcomes, run["outcome"])
	}
	if !slices.Equal(outcomes, []string{"finished", "interrupted"}) {
		t.Errorf("got %v", outcomes)
	}
	if plot := string(mustRead(t, filepath.Join(out, "plot.svg"))); !strings.Contains(plot, "2 of 3 runs") {
		t.Errorf("the plot does not say what is missing:\n%s", plot)
	}
}
