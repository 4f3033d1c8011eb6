package driver

import "context"

// One step of an agent may check millions of costs, each of them slow. So once the context has ended,
// the next check unwinds the step. Nothing is lost: the result rests on what the driver has recorded.
// Across processes every step runs to its end, since all must agree on where they stop.

type abandonment struct{}

// abandonStepsOnCancel arms that, until the function that it returns is called.
func (r *run) abandonStepsOnCancel() (disarm func() bool) {
	return context.AfterFunc(r.ctx, func() { r.abandoning.Store(true) })
}

// untilAbandoned runs steps of agents. If they are cut short, the run is halted.
func untilAbandoned(steps func()) {
	defer func() {
		if thrown := recover(); thrown != nil && thrown != (abandonment{}) {
			panic(thrown)
		}
	}()
	steps()
}
