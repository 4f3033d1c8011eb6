package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// contender is a solver: how to call it, and how to read what it prints.
type contender struct {
	name                   string
	command                func(input string, gap, seconds float64) ([]string, error)
	objective, bound, done *regexp.Regexp
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// optimalGap is what pipeplan calls optimal. The peers are asked for no more.
const optimalGap = 1e-9

func pipeplan(program string) contender {
	return contender{"pipeplan", func(input string, gap, seconds float64) ([]string, error) {
		return []string{program, "plan", input, "--gap", number(gap), "--time-limit", number(seconds) + "s", "--json", "-"}, nil
	}, regexp.MustCompile(`"objective": ?([^,]+)`), regexp.MustCompile(`"lower_bound": ?([^,]+)`), regexp.MustCompile(`"status": ?"(optimal|within_gap)"`)}
}

func cbc() contender {
	return contender{"CBC", func(model string, gap, seconds float64) ([]string, error) {
		return []string{"cbc", model, "ratioGap", number(max(gap, optimalGap)), "timeMode", "elapsed", "seconds", number(seconds), "solve"}, nil
	}, regexp.MustCompile(`Objective value:\s+(\S+)`), regexp.MustCompile(`Lower bound:\s+(\S+)`), regexp.MustCompile(`Result - Optimal solution found`)}
}

// highs is the native program if there is one, and otherwise the slower WebAssembly build.
func highs(script string) contender {
	c := contender{"HiGHS", func(model string, gap, seconds float64) ([]string, error) {
		options := filepath.Join(filepath.Dir(model), "highs.options")
		return []string{"highs", "--options_file", options, model},
			os.WriteFile(options, fmt.Appendf(nil, "mip_rel_gap = %g\ntime_limit = %g\nlog_file = %s.log\n", max(gap, optimalGap), seconds, model), 0o600)
	}, regexp.MustCompile(`Primal bound\s+(\S+)`), regexp.MustCompile(`Dual bound\s+(\S+)`), regexp.MustCompile(`Status\s+Optimal`)}
	if _, err := exec.LookPath("highs"); err != nil {
		c.name = "HiGHS (WebAssembly: slower than native, so the ratio flatters pipeplan)"
		c.command = func(model string, gap, seconds float64) ([]string, error) {
			return []string{"node", script, model, number(max(gap, optimalGap)), number(seconds)}, nil
		}
	}
	return c
}

// outcome is one solver's run on one task.
type outcome struct {
	seconds, memory  float64 // of the whole process; memory is its peak, in MB
	objective, bound float64 // +Inf and 0 where it has none
	done             bool
}

// measure gives the median of as many runs, up to 51, as fit in 3 seconds.
func (c contender) measure(input string, gap float64, limit time.Duration) (outcome, error) {
	command, err := c.command(input, gap, limit.Seconds())
	if err != nil {
		return outcome{}, err
	}
	var runs []outcome
	for spent := 0.0; spent < 3 && len(runs) < 51; {
		// A peer may ignore its clock for long, or exit with an error once its time is up.
		printed, run, err := execute(limit+limit/2, command)
		if err != nil && run.seconds < limit.Seconds() {
			return run, err
		}
		run.objective, run.bound, run.done = find(c.objective, printed, math.Inf(1)), find(c.bound, printed, 0), c.done.Match(printed)
		runs, spent = append(runs, run), spent+run.seconds
	}
	slices.SortFunc(runs, func(a, b outcome) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

func find(pattern *regexp.Regexp, printed []byte, otherwise float64) float64 {
	if match := pattern.FindSubmatch(printed); match != nil {
		if value, err := strconv.ParseFloat(string(match[1]), 64); err == nil {
			return value
		}
	}
	return otherwise
}

// execute runs a command with its output in a file, so that reading it costs the command nothing.
func execute(limit time.Duration, command []string) (printed []byte, run outcome, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	output, err := os.CreateTemp("", "versus")
	if err != nil {
		return nil, run, err
	}
	defer os.Remove(output.Name())
	defer output.Close()
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdout, process.Stderr = output, output
	start := time.Now()
	err = process.Run()
	run.seconds, run.memory = time.Since(start).Seconds(), peakMemory(process.ProcessState)
	printed = make([]byte, 1<<20)
	n, _ := output.ReadAt(printed, 0)
	if err != nil {
		err = fmt.Errorf("%v: %w\n%s", command, err, printed[:min(n, 2000)])
	}
	return printed[:n], run, err
}
