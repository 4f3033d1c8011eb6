package bench

import (
	"context"
	"errors"
	"math"
	"strings"
	"time"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// outcome is how a run ended. The CSV has these words.
type outcome string

const (
	notStarted  outcome = ""
	finished    outcome = "finished"
	cycleLimit  outcome = "cycle_limit"
	timeLimit   outcome = "time_limit"
	memoryLimit outcome = "memory_limit"
	gaveUp      outcome = "gave_up" // the network was dead, or a local search ended with nothing allowed
	refused     outcome = "refused" // the algorithm cannot take the instance
	failed      outcome = "failed"
	interrupted outcome = "interrupted"
)

// censored outcomes have counts that the true ones are at least.
func (o outcome) censored() bool {
	return o == cycleLimit || o == timeLimit || o == memoryLimit || o == gaveUp
}

// counted outcomes enter the means.
func (o outcome) counted() bool { return o == finished || o.censored() }

// run is one contender on one instance with one seed.
type run struct {
	contender int
	seed      uint64

	outcome outcome
	reason  string // in words, unless it finished
	status  string // as solve or plan reports it
	stats   solver.Stats
	brief   bool // stats has only cycles, messages and NCCC, as sums over many searches
	before  model.Preprocessing
	seconds float64

	// NaN where there is none.
	objective, bound float64
	guarantee        float64 // the share that a k-optimum is sure of
	relative         float64 // objective ÷ the optimum that some run proved
	maximize         bool
}

// detail is a count beyond the main three, or NaN where those were not kept.
func (r *run) detail(count int64) float64 {
	if r.brief {
		return math.NaN()
	}
	return float64(count)
}

// perform fills in the run's results.
func (r *run) perform(ctx context.Context, e *Experiment, made func() (Subject, error)) {
	r.objective, r.bound, r.guarantee, r.relative = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	contender := e.Contenders[r.contender]
	subject, makeErr := made()
	m, err := contender.method()
	if err = errors.Join(makeErr, err); err != nil {
		r.outcome, r.reason = failed, err.Error()
		return
	}
	m.Seed, m.MaxCycles, m.MemoryLimit = r.seed, e.MaxCycles, e.MemoryLimit
	if e.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, e.TimeLimit)
		defer cancel()
	}
	started := time.Now()
	if subject.Network != nil {
		err = r.plan(ctx, subject.Network, m, contender.planning(m))
	} else {
		err = r.solve(ctx, subject.Problem, m)
	}
	r.seconds = time.Since(started).Seconds()

	var option *model.OptionError
	if errors.Is(err, solver.ErrRefused) || errors.As(err, &option) {
		r.outcome, r.reason = refused, err.Error()
	} else if err != nil {
		r.outcome, r.reason = failed, err.Error()
	}
}

func (r *run) solve(ctx context.Context, p *dcop.Problem, m method) error {
	if m.preprocess != "" || m.values != "" {
		return &model.OptionError{Reason: "preprocess, and values other than the algorithm's own, are for planning scenarios"}
	}
	result, err := solver.Solve(ctx, p, m.Options)
	if err != nil {
		return err
	}
	r.status, r.stats, r.maximize = string(result.Status), result.Stats, p.Maximize
	if result.Assignment != nil {
		r.objective = result.Objective
	}
	if !math.IsInf(result.Bound, 0) && result.Status != solver.Infeasible {
		r.bound = result.Bound
	}
	if result.Guarantee != nil {
		r.guarantee = result.Guarantee.Share
	}
	if r.outcome = outcomeOf(result.Stopped); r.outcome != finished {
		r.reason = result.Stopped
	} else if result.Status == solver.Unknown {
		r.outcome, r.reason = gaveUp, "the search ended with no allowed assignment, and no proof that there is none"
	}
	return nil
}

// outcomeOf reads the solver's reason for stopping.
func outcomeOf(stopped string) outcome {
	switch {
	case stopped == "" || strings.Contains(stopped, "within the gap"):
		return finished
	case strings.HasPrefix(stopped, "the limit on cycles"):
		return cycleLimit
	case strings.HasPrefix(stopped, "the time limit"):
		return timeLimit
	case strings.HasPrefix(stopped, "the run was interrupted"):
		return interrupted
	case strings.Contains(stopped, "memory limit"):
		return memoryLimit
	}
	return gaveUp
}

func (r *run) plan(ctx context.Context, network *domain.Network, m method, options model.Options) error {
	wholeSearch := options.Preprocess != "prices"
	if m.ErrorBound != 0 {
		return &model.OptionError{Reason: "error-bound is for generic problems; a scenario takes gap"}
	} else if m.MaxCycles > 0 && !wholeSearch {
		return &model.OptionError{Reason: "prices lead to many short searches, which --max-cycles cannot limit; use preprocess paper or none, or --time-limit"}
	}
	result, err := model.Plan(ctx, network, options)
	if err != nil {
		return err
	}
	r.status, r.stats, r.before = string(result.Status), result.Search, result.Preprocessing
	r.objective, r.bound, r.brief = result.Objective, result.LowerBound, result.Search.Depth == 0
	switch {
	// First, since rerouting may meet the bound after a search that was cut short.
	case m.MaxCycles > 0 && r.stats.Cycles >= m.MaxCycles:
		r.outcome, r.reason = cycleLimit, "the limit on cycles was reached"
	case result.Stopped == "":
		r.outcome = finished
	case result.Stopped == model.StopTimeLimit:
		r.outcome, r.reason = timeLimit, "the time limit was reached"
	case result.Stopped == model.StopInterrupted:
		r.outcome, r.reason = interrupted, "the run was interrupted"
	default:
		r.outcome, r.reason = gaveUp, "the search ended without a proof"
	}
	return nil
}
