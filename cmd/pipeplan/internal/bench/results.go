package bench

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/pipeplan/pipeplan/solver"
)

// Results are an experiment's runs, in an order that does not depend on when they ran.
type Results struct {
	*Experiment
	trials []trial // by family, point and instance
}

// trial is the runs on one instance, by contender and then seed.
type trial struct {
	family, point, nth int
	instance           Instance
	runs               []run
}

// Run performs the runs, so many at a time, and calls done from any goroutine after each. When ctx
// ends it starts no more, and returns what it has.
func (e *Experiment) Run(ctx context.Context, jobs int, done func(stopped bool)) *Results {
	results := &Results{Experiment: e, trials: e.layOut()}
	// Every point gets its first instance before any gets its second, so that an interruption leaves whole curves.
	queue := slices.Clone(results.trials)
	slices.SortStableFunc(queue, func(a, b trial) int { return a.nth - b.nth })

	var running sync.WaitGroup
	cores := make(chan struct{}, jobs)
	for _, t := range queue {
		made := sync.OnceValues(t.instance.Make)
		for i := range t.runs {
			if cores <- struct{}{}; ctx.Err() != nil {
				<-cores
				break
			}
			running.Go(func() {
				t.runs[i].perform(ctx, e, made)
				done(t.runs[i].outcome.censored())
				<-cores
			})
		}
	}
	running.Wait()
	for _, t := range results.trials {
		t.relateToOptimum()
	}
	return results
}

func (e *Experiment) layOut() (trials []trial) {
	for f, family := range e.Families {
		for p, point := range family.Points {
			for nth, instance := range point.Instances {
				runs := make([]run, len(e.Contenders)*e.Seeds)
				for i := range runs {
					runs[i] = run{contender: i / e.Seeds, seed: e.FirstSeed + uint64(i%e.Seeds)}
				}
				trials = append(trials, trial{f, p, nth, instance, runs})
			}
		}
	}
	return trials
}

func (t trial) relateToOptimum() {
	proof := slices.IndexFunc(t.runs, func(r run) bool { return r.status == string(solver.Optimal) })
	if proof < 0 || !(t.runs[proof].objective > 0) {
		return
	}
	for i := range t.runs {
		t.runs[i].relative = t.runs[i].objective / t.runs[proof].objective
	}
}

// Tally counts the runs by how they ended.
type Tally struct {
	Finished, Stopped, Refused, Failed int
	Missed                             int // interrupted, or never started
}

// Tally counts all the runs.
func (r *Results) Tally() (tally Tally) {
	for _, t := range r.trials {
		for i := range t.runs {
			tally.add(t.runs[i].outcome)
		}
	}
	return tally
}

func (t *Tally) add(o outcome) {
	switch {
	case o == finished:
		t.Finished++
	case o.censored():
		t.Stopped++
	case o == refused:
		t.Refused++
	case o == failed:
		t.Failed++
	default:
		t.Missed++
	}
}

// Troubles gives each contender's first refusal and first failure.
func (r *Results) Troubles() (troubles []string) {
	told := map[string]bool{}
	for _, t := range r.trials {
		for _, run := range t.runs {
			if who := r.Contenders[run.contender].Label + " " + string(run.outcome); (run.outcome == refused || run.outcome == failed) && !told[who] {
				told[who], troubles = true, append(troubles, printable(fmt.Sprintf("%s (%s): %s", who, t.instance.Name, run.reason)))
			}
		}
	}
	return troubles
}

// Contradiction is an error if a run's result is better than what another proved of the same instance.
func (r *Results) Contradiction() error {
	for _, t := range r.trials {
		var best *run
		for i := range t.runs {
			if run := &t.runs[i]; run.status != "" && !math.IsNaN(run.objective) && (best == nil || run.objective > best.objective == run.maximize) {
				best = run
			}
		}
		for _, proof := range t.runs {
			if best != nil && proof.rulesOut(best.objective) {
				return fmt.Errorf("on %s, %s found %v, which %s ruled out; this is a fault in pipeplan",
					t.instance.Name, r.Contenders[best.contender].Label, best.objective, r.Contenders[proof.contender].Label)
			}
		}
	}
	return nil
}

func (r *run) rulesOut(objective float64) bool {
	const rounding = 1e-6
	beyond := r.bound - objective
	if r.maximize {
		beyond = -beyond
	}
	return r.status == string(solver.Infeasible) || r.status != "" && beyond > rounding*(1+math.Abs(objective))
}
