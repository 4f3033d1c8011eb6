package model

import (
	"errors"

	"github.com/pipeplan/pipeplan/model/internal/encode"
	"github.com/pipeplan/pipeplan/model/internal/part"
	"github.com/pipeplan/pipeplan/solver"
)

func (r *run) choices(box part.Box, centre, prices []float64) encode.Choices {
	return encode.Choices{Box: box, Centre: centre, Prices: prices,
		Alternating: r.Options.Values == "alternating", Order: encode.Order(r.Options.Order)}
}

func (r *run) searchOptions(encoding *encode.Encoding) solver.Options {
	o := r.Options
	options := solver.Options{Algorithm: o.Algorithm, Variants: o.Variants, Seed: o.Seed,
		Priority: encoding.Priority, Structure: o.Structure,
		MaxCycles: o.MaxCycles, MemoryLimit: o.MemoryLimit, Delay: o.Delay, Loss: o.Loss, Corrupt: o.Corrupt}
	if !r.part.Alone() {
		options.Peers, options.Hosts = o.Peers, encoding.Hosts
	}
	return options
}

// search runs the named algorithm, and counts its work.
func (r *run) search(encoding *encode.Encoding, options solver.Options) *solver.Result {
	found, err := solver.Solve(r.ctx, &encoding.Problem, options)
	if errors.Is(err, solver.ErrRefused) {
		if encoding.Prices != nil {
			return &solver.Result{Status: solver.Unknown} // too much for it here; branching leaves less
		}
		err = refuse("%v", err)
	}
	if err != nil {
		r.part.Fail(err)
	}
	r.countSearch(found.Stats)
	return found
}

func (r *run) countSearch(stats solver.Stats) {
	r.Search.Cycles += stats.Cycles
	r.Search.Messages += stats.Messages
	r.Search.NCCC += stats.NCCC
}

// searchBox has the algorithm look, for some cycles, for plans below the cutoff within the market's
// narrowed box. It returns a bound on all plans of the box before it was narrowed, and its source.
func (r *run) searchBox(prices []float64, cycles int64) (float64, Step) {
	encoding := encode.New(r.part, r.choices(r.market.Box, r.market.Flows, prices))
	cutoff := r.cutoff()
	limit := cutoff - encoding.Offset
	if !(limit > 0) {
		return cutoff, StepPrices
	}
	encoding.Problem.Limit = &limit
	options := r.searchOptions(encoding)
	options.MaxCycles, options.MemoryLimit = cycles, searchMemory
	found := r.search(encoding, options)
	if found.Assignment != nil {
		if flows := encoding.Flows(found.Assignment); r.offer(flows, StepSearch) {
			r.reroute(flows, prices, StepRerouting)
		}
	}
	switch {
	case found.Status == solver.Infeasible:
		return cutoff, StepSearch
	case found.Bound <= 0:
		return min(cutoff, encoding.Offset), StepPrices
	}
	return min(cutoff, encoding.Offset+found.Bound), StepSearch
}

// searchMemory is what one search may take for its tables, in bytes.
const searchMemory = 32 << 20
