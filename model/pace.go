package model

// Effort is counted in work, not time, so that the same input gives the same plan on any machine.
// One unit is one lane in one round of prices: some 30 ns.
const (
	// exchangeWork stands for a round's two trips to the other companies.
	exchangeWork = 5000
	// lastDigitsWork is spent on a small network to prove the optimum itself, though the default gap
	// is already met: a planner would rather have no gap to explain. After it, no run aims
	// below optimalGap.
	lastDigitsWork = 3e6
	smallLanes     = 200
	// A run has stalled when the gap has not shrunk by stallShare for stallWork, nor for half as
	// long as all the work before.
	stallWork  = 6e7
	stallShare = 0.05
)

// pace tracks the work done, and when it last paid.
type pace struct {
	work, workAtMove int64
	gapAtMove        float64 // in money
}

func (r *run) roundWork() int64 {
	if r.part.Alone() {
		return int64(r.part.AllLanes) + 1
	}
	return int64(r.part.AllLanes) + exchangeWork
}

// charge counts price rounds as work.
func (r *run) charge(rounds int64) {
	r.Preprocessing.PriceRounds += rounds
	r.work += rounds * r.roundWork()
	if r.work >= lastDigitsWork {
		r.gap = max(r.Options.Gap, optimalGap)
	}
}

// small reports whether rounds cost next to nothing.
func (r *run) small() bool { return r.part.Alone() && r.part.AllLanes <= smallLanes }

// aimHigh has a small network's run aim at no gap, until lastDigitsWork is done.
func (r *run) aimHigh() {
	if r.small() && r.gap <= DefaultOptions().Gap {
		r.gap = 0
	}
}

// over reports whether there is no reason, or no time, to go on.
func (r *run) over() bool { return r.finished() || r.part.Stopped() }

// stalled reports whether neither plan nor bound has moved for a good while, and notes it if so.
func (r *run) stalled() bool {
	if gap := r.Objective - r.LowerBound; r.workAtMove == 0 || gap < (1-stallShare)*r.gapAtMove {
		r.gapAtMove, r.workAtMove = gap, r.work
	}
	if r.Options.Patient || r.work-r.workAtMove < max(stallWork, r.workAtMove/2) {
		return false
	}
	r.Stopped = StopStalled
	return true
}
