//go:build conformance

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// planTogetherAndCheck has a reference case's owners plan it, and check_plan.py judge the joined plan.
func planTogetherAndCheck(t *testing.T, name string, within float64, roundTrip time.Duration, flags ...string) jointPlan {
	shared := os.Getenv("PIPEPLAN_SHARED")
	expected, err := os.ReadFile(filepath.Join(shared, "cases", "expected.tsv"))
	_, row, listed := strings.Cut(string(expected), "\n"+name+"\t")
	if !listed {
		t.Fatalf("no %s under PIPEPLAN_SHARED=%q: %v", name, shared, err)
	}
	best, _ := strconv.ParseFloat(strings.Fields(row)[2], 64)
	week := filepath.Join(shared, "cases", name)
	c := newConsortium(t, week)
	if roundTrip > 0 {
		c.relay(roundTrip)
	}
	start := time.Now()
	plan := c.joined(c.agents(flags...))
	fmt.Printf("%s, round trip %v: %s, %.4f%% above the best; %d rounds, %d messages, %d bytes, %.1f s\n", name, roundTrip, plan.Status,
		100*(plan.Objective/best-1), plan.Traffic.Rounds, plan.Traffic.Messages, plan.Traffic.Bytes, time.Since(start).Seconds())
	mustRun(t, c.folder, "python3", filepath.Join(shared, "tools", "check_plan.py"), week, "joined.json")
	if plan.Objective > best*(1+within) || plan.LowerBound > best*(1+1e-9) {
		t.Errorf("got %v..%v, and the best is %v", plan.LowerBound, plan.Objective, best)
	}
	return plan
}

// The round trip is from each agent to the broker and back, so a message between two agents takes as long.
func TestConformanceCompaniesReachTheOptimum(t *testing.T) {
	for _, roundTrip := range []time.Duration{0, 20 * time.Millisecond} {
		t.Run(roundTrip.String(), func(t *testing.T) {
			for _, name := range []string{"saopaulo", "saopaulo-fine", "saopaulo-nominated"} {
				t.Run(name, func(t *testing.T) {
					if roundTrip > 0 {
						t.Parallel() // they mostly wait
					}
					// Rounds stand in for time, which a busy machine would stretch.
					plan := planTogetherAndCheck(t, name, 1e-4, roundTrip)
					if plan.Status == "feasible" || plan.Traffic.Rounds >= int64(time.Minute/(20*time.Millisecond)) {
						t.Errorf("%s after %d rounds", plan.Status, plan.Traffic.Rounds)
					}
				})
			}
		})
	}
}

func TestConformanceCompaniesOnLargeNetworks(t *testing.T) {
	for _, name := range []string{"net-50x5", "net-100x8"} {
		t.Run(name, func(t *testing.T) { planTogetherAndCheck(t, name, 0.005, 0, "--time-limit", "10s") })
	}
}
