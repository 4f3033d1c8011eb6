package model

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model/internal/part"
	"github.com/pipeplan/pipeplan/model/internal/prices"
	"github.com/pipeplan/pipeplan/model/internal/reroute"
	"github.com/pipeplan/pipeplan/solver"
)

// exactGap is the share of the objective below which two plans count as equally good. Prices are
// floating-point numbers, so no proof is finer than this.
const exactGap = 1e-10

// optimalGap is the gap within which a plan is called optimal.
const optimalGap = 1e-9

// Plan plans a week. When ctx ends or the time limit passes, it returns the best plan so far, which
// takes a moment more. An error is an [*OptionError], or a failure of Options.Peers.
func Plan(ctx context.Context, network *domain.Network, options Options) (result *Result, err error) {
	if options, err = options.checked(network); err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	defer part.Recover(&err)
	r := newRun(ctx, part.New(ctx, network, options.Peers, Owners(network.Scenario)), options)
	if options.Preprocess == "prices" {
		r.planWithPrices()
	} else {
		r.planAsInPaper()
	}
	return r.conclude(), nil
}

// Owners lists a scenario's companies, sorted.
func Owners(s *domain.Scenario) []string {
	named := map[string]bool{}
	for _, base := range s.Bases {
		named[base.Owner] = true
	}
	for _, pipeline := range s.Pipelines {
		named[pipeline.Owner] = true
	}
	delete(named, "")
	return slices.Sorted(maps.Keys(named))
}

// run is one process's side of planning a week. All processes take the same steps, since every
// decision rests on totals that they share.
type run struct {
	Result
	ctx    context.Context
	part   *part.Part
	market *prices.Market
	router *reroute.Router
	random *rand.Rand // the same sequence in every process

	flows []float64 // of the best plan
	gap   float64   // what the run aims at for now; it only ever grows
	pace
}

func newRun(ctx context.Context, p *part.Part, options Options) *run {
	return &run{ctx: ctx, part: p, router: reroute.New(p), gap: options.Gap, random: rand.New(rand.NewPCG(options.Seed, 0)),
		Result: Result{Options: options, Objective: math.Inf(1), Search: solver.Stats{Algorithm: options.Algorithm}}}
}

// innerGap is just inside the gap aimed at, so that rounding cannot put the reported gap outside it.
func (r *run) innerGap() float64 { return r.gap * (1 - 1e-6) }

// cutoff is what a plan must cost less than, to be worth finding.
func (r *run) cutoff() float64 { return r.Objective * (1 - max(r.innerGap(), exactGap)) }

// finished reports whether the plan is proven good enough.
func (r *run) finished() bool { return r.LowerBound >= r.cutoff() }

// offer keeps whole flows if they are the best plan so far.
func (r *run) offer(flows []float64, step Step) bool {
	objective := r.part.Objective(flows)
	if objective >= r.Objective*(1-1e-14) {
		return false
	}
	r.flows, r.Objective, r.FoundBy = append(r.flows[:0], flows...), objective, step
	r.report(step)
	return true
}

// prove notes a bound that holds for every plan.
func (r *run) prove(bound float64, step Step) {
	if bound = min(bound, r.Objective); bound > r.LowerBound {
		r.LowerBound, r.ProvedBy = bound, step
	}
	r.report(step)
}

func (r *run) report(step Step) {
	if r.Options.Progress != nil {
		r.Options.Progress(Progress{Step: step, Objective: r.Objective, LowerBound: r.LowerBound})
	}
}

func (r *run) conclude() *Result {
	p, result := r.part, r.Result
	result.Plan = p.Network.Evaluate(p.Lots(r.flows))
	if p.Alone() {
		result.Objective = result.Plan.Objective
	}
	if !result.Plan.Valid() {
		p.Fail(errors.New("the plan breaks a hard rule; this is a fault in pipeplan"))
	}
	if result.LowerBound >= result.Objective*(1-2*exactGap) {
		result.LowerBound = result.Objective
	}
	if result.Objective > 0 {
		result.Gap = (result.Objective - result.LowerBound) / result.Objective
	}
	// Summing the counts is also the last exchange: whoever gets through it knows that all hold this plan.
	counts := []float64{float64(p.Messages), 0}
	if errors.Is(r.ctx.Err(), context.Canceled) {
		counts[1] = 1
	}
	p.Exchange(part.Totals{Sum: counts})
	result.Preprocessing.Messages = int64(counts[0])
	switch {
	case result.Gap <= optimalGap:
		result.Status, result.Stopped = Optimal, ""
	case result.Gap <= r.Options.Gap:
		result.Status, result.Stopped = WithinGap, ""
	default:
		result.Status = Feasible
		if counts[1] > 0 {
			result.Stopped = StopInterrupted
		} else if result.Stopped == "" {
			result.Stopped = StopTimeLimit
		}
	}
	return &result
}
