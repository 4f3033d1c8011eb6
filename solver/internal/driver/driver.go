// Package driver runs any algorithm on any problem, and owns stopping, statistics and the best
// assignment so far.
//
// A run has four stages. The problem and options are checked (check.go). The variables are ranked
// and split into components (layout.go). Each constraint is shifted so that its least cost is zero,
// which leaves a minimisation with no negative cost, and a constant offset (costs.go). Then a runtime
// carries the agents' messages: the simulator, goroutines, or a simulator in each of several
// processes that move in lockstep.
//
// The driver believes no cost that an agent reports: it evaluates every assignment itself. Its
// lower bound is the offset plus what each component's agents have proved, and the status follows
// from those two figures alone (outcome.go).
package driver

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Options are those of package solver, which documents them.
type Options struct {
	Variants map[string]string
	Seed     uint64

	Order     string
	Priority  []int
	Structure string
	// TreeBuilder, if set, replaces Order: its agents run first, and each assigns its depth in the tree.
	TreeBuilder *agent.Algorithm

	ErrorBound, RelativeGap, Threshold float64
	MaxCycles, MemoryLimit             int64

	Goroutines    bool
	Delay         int
	Loss, Corrupt float64
	Trace         io.Writer

	Peers Peers
	Hosts []int

	// Recycle promises that nobody looks at an agent or its view after the run, as a test might.
	Recycle bool
}

// Peers joins the processes of one run.
type Peers interface {
	Self() int
	Count() int
	Exchange(ctx context.Context, out [][]byte) ([][]byte, error)
}

// ErrRefused marks the errors that blame the problem or the options.
var ErrRefused = errors.New("refused")

// ErrUnsuited marks the refusals that another algorithm might not make.
var ErrUnsuited = fmt.Errorf("%w by this algorithm", ErrRefused)

type refusal struct {
	reason string
	kind   error
}

func (r refusal) Error() string { return r.reason }
func (r refusal) Unwrap() error { return r.kind }

// Refuse makes an error that is [ErrRefused].
func Refuse(format string, args ...any) error {
	return refusal{fmt.Sprintf(format, args...), ErrRefused}
}

func unsuited(format string, args ...any) error {
	return refusal{fmt.Sprintf(format, args...), ErrUnsuited}
}

// Solve runs an algorithm on a problem.
func Solve(ctx context.Context, p *dcop.Problem, algorithm *agent.Algorithm, options Options) (*Result, error) {
	r, err := newRun(ctx, p, algorithm, options)
	if err != nil {
		return nil, err
	}
	switch {
	case options.Peers != nil:
		runInLockstep(r)
	case options.Goroutines:
		runOnGoroutines(r)
	default:
		runInSimulator(r)
	}
	result, err := r.result()
	if options.Recycle {
		r.room.release()
	}
	return result, err
}
