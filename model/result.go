package model

import (
	"time"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/solver"
)

// Options say how to plan. Start from [DefaultOptions]; a blank name takes its default.
type Options struct {
	Algorithm  string            // the search: "adopt", "sbb", or another from solver.Algorithms
	Variants   map[string]string // the algorithm's own options
	Preprocess string            // "prices", "paper" or "none"
	Values     string            // "alternating" or "increasing"
	Order      string            // "domain", "degree" or "small-tree"
	Structure  string            // "tree" or "chain"
	Gap        float64           // stop once the plan is proven within this share of the optimum
	TimeLimit  time.Duration     // 0 for none
	Patient    bool              // go on even when neither plan nor bound has moved for a good while
	Seed       uint64

	// For experiments on the search, as in solver.Options. After "prices" it sets its own limits.
	MaxCycles, MemoryLimit int64
	Delay                  int
	Loss, Corrupt          float64

	Progress func(Progress) // called often, on the planning goroutine

	// Peers joins the companies that plan together, each with its own domain.Scenario.NetworkOf.
	// They are numbered in the order of [Owners].
	Peers solver.Peers
}

// DefaultOptions are those of `pipeplan plan` with no flags.
func DefaultOptions() Options {
	return Options{Algorithm: "sbb", Preprocess: "prices", Values: "alternating", Order: "domain",
		Structure: "tree", Gap: 1e-4, TimeLimit: 30 * time.Second}
}

// Progress is the state of a run.
type Progress struct {
	Step       Step
	Objective  float64 // +Inf until there is a plan
	LowerBound float64
}

// Step is a part of the method.
type Step string

// The steps that can find a plan or prove a bound.
const (
	StepPrices        Step = "prices"        // rounds of prices between neighbours
	StepPaperBound    Step = "paper_bound"   // the paper's count of lots that must move
	StepFirstPlan     Step = "first_plan"    // the relaxed flows, rounded and rerouted
	StepRerouting     Step = "rerouting"     // another plan, rerouted one product at a time
	StepBranching     Step = "branching"     // full links split their ranges, with prices renewed
	StepNeighbourhood Step = "neighbourhood" // branching on a few links, with the others held
	StepSearch        Step = "search"        // the algorithm named in Options
)

// Status is what is proven of a plan.
type Status string

// The statuses of a plan.
const (
	Optimal   Status = "optimal"    // the gap is 0, within 1e-9
	WithinGap Status = "within_gap" // the gap is at most the one asked for
	Feasible  Status = "feasible"   // the run stopped early
)

// Stop is why a run ended before it reached the gap asked for.
type Stop string

// The reasons to stop early.
const (
	StopTimeLimit   Stop = "time_limit"
	StopInterrupted Stop = "interrupted"
	StopStalled     Stop = "stalled"      // neither plan nor bound had moved for a good while
	StopSearchEnded Stop = "search_ended" // the algorithm proves nothing, or ran out of memory or cycles
)

// Result is a plan, and what is known of it.
type Result struct {
	Plan    *domain.Plan // in a run across companies, this company's part
	Options Options      // as used, with defaults filled in

	Status     Status
	Stopped    Stop    // blank unless Status is Feasible
	Objective  float64 // of the whole plan, across all companies
	LowerBound float64 // proven for the whole model
	Gap        float64 // (Objective − LowerBound) / Objective, or 0 where Objective is 0
	FoundBy    Step
	ProvedBy   Step // blank where the bound is merely 0

	Search        solver.Stats
	Preprocessing Preprocessing

	// Estimates from the prices, in money with penalties included. Nil unless Preprocess is "prices".
	MarginalCosts []float64 // by tank: what one more m³ of demand would add to the objective
	HourValues    []float64 // by link: what one more available pumping hour would save
}

// Preprocessing counts the agents' work outside the search.
type Preprocessing struct {
	PriceRounds int64   `json:"price_rounds"`
	Messages    int64   `json:"messages"`
	Branches    int64   `json:"branches"`
	LowerBound  float64 `json:"lower_bound"` // what prices, or the paper's bound, proved alone
	FirstPlan   float64 `json:"first_plan"`  // its objective
}

// OptionError is a choice of [Options] that is unknown, or that cannot hold this network.
type OptionError struct{ Reason string }

func (e *OptionError) Error() string { return e.Reason }
