//go:build unix

package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// signalAfter starts pipeplan, and signals it once either of its streams has shown a cue.
func signalAfter(t *testing.T, cue string, signal os.Signal, args ...string) (status int, printed string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "pipeplan", args...)
	pipe, err := command.StdoutPipe()
	command.Stderr = command.Stdout
	if err != nil || command.Start() != nil {
		t.Fatal("pipeplan did not start", err)
	}
	var all bytes.Buffer
	cued := false
	for lines := bufio.NewScanner(io.TeeReader(pipe, &all)); lines.Scan(); {
		if !cued && strings.Contains(lines.Text(), cue) {
			cued = command.Process.Signal(signal) == nil
		}
	}
	_ = command.Wait() // the status is returned
	if !cued {
		t.Fatalf("pipeplan ended without saying %q:\n%s", cue, &all)
	}
	return command.ProcessState.ExitCode(), all.String()
}

// Without prices, no search proves a São Paulo week.
var endless = []string{"--preprocess", "none", "--gap", "0", "--time-limit", "2m"}

func TestASignalGivesTheBestPlanSoFar(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			document := filepath.Join(t.TempDir(), "plan.json")
			status, printed := signalAfter(t, " s: ", signal, append([]string{"plan", inExample(t, "csv"), "--json", document}, endless...)...)
			if status != exitDone || !strings.Contains(printed, "Interrupted") {
				t.Fatalf("exit status %d:\n%s", status, printed)
			}
			const optimum = 7641800
			if plan := headOf(t, mustRead(t, document)); plan.Status != "feasible" || plan.Stopped != "interrupted" || plan.LowerBound > optimum || plan.Objective < optimum {
				t.Errorf("got %+v", plan)
			}
		})
	}
}

func TestAnInterruptedBatchKeepsWhatItHas(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	args := append([]string{"batch", "--carry-stock", "--network", inExample(t, "network"), "--out", out}, endless...)
	status, printed := signalAfter(t, "week-001: 1 s", os.Interrupt, append(args, copiesOfWeeks(t, 3)...)...)
	written, _ := filepath.Glob(filepath.Join(out, "*"))
	if status != exitFailed || !strings.Contains(printed, "2 of 3 weeks not planned") || len(written) != 3 {
		t.Errorf("exit status %d, with %q:\n%s", status, written, printed)
	}
}

func TestAKilledBatchLeavesOnlyWholeFiles(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	signalAfter(t, "week-003", os.Kill, append([]string{"batch", "--network", inExample(t, "network"), "--out", out}, copiesOfWeeks(t, 200)...)...)
	written, _ := filepath.Glob(filepath.Join(out, "[^.]*"))
	if len(written) < 6 {
		t.Errorf("three weeks were announced, but there is only %q", written)
	}
	for _, path := range written {
		content := mustRead(t, path)
		if _, err := zip.NewReader(bytes.NewReader(content), int64(len(content))); err != nil && !json.Valid(content) {
			t.Errorf("%s is not whole", path)
		}
	}
}
