package model

import (
	"fmt"
	"os"
	"strconv"
	"syscall"

	"github.com/pipeplan/pipeplan/model/internal/prices"
	"github.com/pipeplan/pipeplan/model/internal/reroute"
)

func knob(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return value
}

var verbose = knob("V", 0)

func (r *run) log(what string) {
	if verbose > 0 && r.Options.Progress == nil && r.part.Stranded >= 0 && (r.Options.TimeLimit > 0) {
		var u syscall.Rusage
		syscall.Getrusage(0, &u)
		fmt.Printf("  %-12s cpu %.3f rounds %d phases %d nodes %d cyc %d obj %.2f lb %.2f gap %.3g step %.3g\n", what, float64(u.Utime.Nano()+u.Stime.Nano())/1e9, r.Preprocessing.PriceRounds, reroute.Phases, r.Preprocessing.Branches, r.Search.Cycles, r.Objective, r.LowerBound, 1-r.LowerBound/r.Objective, r.market.Step)
	}
}

func init() {
prices.ImbalanceMarkup = knob("MARK",2)
	prices.CrewLanes = int(knob("CREW", 4000))
	prices.TrustedAge = knob("TRUST", 64)
	prices.QuickKnapsack = int(knob("QK", 300))
	prices.Burst = int(knob("BURST", 16))
	prices.StepDamping = knob("DAMP", 1)
	prices.MaxStepShift = knob("SHIFT", 30)
	prices.SomeFall = knob("SOME", 0.8)
	prices.EnoughFall = knob("ENOUGH", 0.2)
	prices.OldAge = knob("OLD", 0.2)
	prices.ProposeEvery = int(knob("PROP", 16))
}
