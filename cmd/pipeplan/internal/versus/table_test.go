package main

import (
	"math"
	"testing"
	"time"
)

func TestVerdictsShowLossesAndTakeTheBetterPeer(t *testing.T) {
	finished := func(seconds float64) outcome {
		return outcome{seconds: seconds, memory: 10, objective: 100, done: true}
	}
	stopped := func(objective float64) outcome { return outcome{seconds: 1, memory: 20, objective: objective} }
	for want, got := range map[string]string{
		"2.0× faster, 1.00× the memory":     verdict(task{}, finished(1), []outcome{finished(5), finished(2)}),
		"4.0× slower, 1.00× the memory":     verdict(task{}, finished(8), []outcome{stopped(100), finished(2)}),
		"over 10× faster, 0.50× the memory": verdict(task{}, finished(0.1), []outcome{stopped(100), stopped(math.Inf(1))}),
		"not finished, 2.00× the memory":    verdict(task{}, stopped(100), []outcome{finished(5), finished(2)}),
		"25% dearer, 1.00× the memory":      verdict(task{budget: time.Second}, stopped(100), []outcome{stopped(200), stopped(80)}),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
