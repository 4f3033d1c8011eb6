package driver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

// run is the state of one call to [Solve], whatever the runtime.
type run struct {
	ctx       context.Context
	cancelled <-chan struct{}
	problem   *dcop.Problem
	algorithm *agent.Algorithm
	options   Options
	sign      float64 // turns the problem's objective into a cost

	room       *workspace
	components []component
	nodes      []node // component after component, each in order of priority
	nodeOf     []int  // by variable; −1 for one with no neighbour
	values     []int  // by variable, of those with no neighbour
	terms      []term // by constraint

	base            // what is known before any agent runs
	limit   float64 // the problem's, as a cost above the offset
	floor   float64 // the threshold, likewise
	send    func(from, to *node, m agent.Message)
	trace   *tracer
	stats   Stats
	memory  int64 // reserved
	running int   // components that have not ended

	improved bool // a best cost or a bound has moved since the gap was last looked at
	over     bool
	stopped  string
	cutOff   bool                  // the network carried nothing, so the agents agreed on nothing
	failure  atomic.Pointer[error] // cost functions, which set it too, run on any goroutine

	abandoning atomic.Bool
}

// component is the driver's record of one connected part of the problem.
type component struct {
	index     int
	variables []int
	sizes     []int
	nodes     []node
	graph     ordering.Graph
	terms     []*term // those that this process evaluates

	best       float64 // the cost of assignment; +Inf while there is none
	assignment []int
	bound      float64
	proved     bool // an agent has stated a bound
	working    int  // agents that are not done

	values     []int // as last assigned
	unassigned int
	changed    bool    // since values was last evaluated
	credit     int     // messages delivered since then
	offers     [][]int // that the other processes have yet to see
}

func newRun(ctx context.Context, p *dcop.Problem, algorithm *agent.Algorithm, options Options) (*run, error) {
	if options.MemoryLimit == 0 {
		options.MemoryLimit = DefaultMemoryLimit
	}
	err := CheckProblem(p, options.Peers != nil)
	if err == nil {
		err = checkOptions(p, &options)
	}
	if err == nil {
		options.Variants, err = fillVariants(algorithm, options.Variants)
	}
	if err == nil {
		err = checkSize(p, options.MemoryLimit)
	}
	if err != nil {
		return nil, err
	}
	r := &run{ctx: ctx, cancelled: ctx.Done(), problem: p, algorithm: algorithm, options: options, sign: signOf(p)}
	r.room, r.stats.Algorithm = workspaces.Get().(*workspace), algorithm.Name
	if options.Trace != nil {
		r.trace = newTracer(p, options.Trace)
	}
	return r, r.layOut()
}

func signOf(p *dcop.Problem) float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

// prepare takes a run in one process up to the start of its agents, and reports whether they are needed.
func (r *run) prepare() bool {
	r.normalise()
	r.addConstants(nil)
	return r.createAgents()
}

// stop ends the run before the algorithm has.
func (r *run) stop(reason string) {
	if !r.over {
		r.over, r.stopped = true, reason
	}
}

// fail ends the run with an error. The first one stands.
func (r *run) fail(err error) { r.failure.CompareAndSwap(nil, &err) }

// blame fails the run for a breach of the agent contract.
func (r *run) blame(n *node, format string, args ...any) {
	r.fail(fmt.Errorf("%s: the agent of %q %s", r.algorithm.Name, variableName(r.problem, n.variable()), fmt.Sprintf(format, args...)))
}

// halted reports whether the run is over, failed or cancelled.
func (r *run) halted() bool {
	select {
	case <-r.cancelled:
		if errors.Is(r.ctx.Err(), context.DeadlineExceeded) {
			r.stop("the time limit was reached")
		} else {
			r.stop("the run was interrupted")
		}
	default:
	}
	return r.over || r.failure.Load() != nil
}

func (r *run) stopAtCycle(cycle int64) {
	if most := r.options.MaxCycles; most > 0 && cycle >= most {
		r.stop(cycleLimitReached)
	}
}

const (
	cycleLimitReached = "the limit on cycles was reached"
	fellSilent        = "the agents fell silent before they had finished"
)

// reserve claims memory, or stops the run.
func (r *run) reserve(bytes int64) bool {
	if limit := r.options.MemoryLimit; bytes > limit-r.memory {
		r.stop(fmt.Sprintf("the memory limit of %.4g MiB was reached", float64(limit)/(1<<20)))
		return false
	}
	r.memory += bytes
	return true
}

// bytesPerPost is a guess at a message in flight with its envelope. Tables are reserved by their senders.
const bytesPerPost = 128

// stopIfFlooded ends a run whose agents send messages faster than they use them up. A limit that
// is set low is meant for tables, so it does not count here.
func (r *run) stopIfFlooded(inFlight int64) {
	if inFlight > max(r.options.MemoryLimit, DefaultMemoryLimit)/bytesPerPost {
		r.stop("the messages in flight reached the memory limit")
	}
}

// evaluate is this process's share of the cost of an assignment. It gives up above ceiling.
func (c *component) evaluate(assignment []int, ceiling float64) float64 {
	total := 0.0
	for _, t := range c.terms {
		for i, v := range t.scope {
			t.scratch[i] = assignment[v]
		}
		if total += t.cost(t.scratch); total > ceiling || total > math.MaxFloat64 {
			return math.Inf(1)
		}
	}
	return total
}

// keep records an assignment if it is the best so far. Of equals the later wins, so that the
// agents' final values stand unless something better was seen.
func (r *run) keep(c *component, assignment []int, cost float64) {
	if cost <= c.best && cost <= math.MaxFloat64 {
		r.improved = r.improved || cost < c.best
		c.best, c.assignment = cost, append(c.assignment[:0], assignment...)
	}
}

// sample evaluates the agents' current values, if they make a new and complete assignment.
func (r *run) sample(c *component) {
	if c.changed && c.unassigned == 0 {
		c.changed, c.credit = false, 0
		r.keep(c, c.values, c.evaluate(c.values, c.best))
	}
}

// sampleIfPaid samples once the component has had a message for each constraint, which keeps the
// cost of sampling in proportion to the agents' own work.
func (r *run) sampleIfPaid(c *component) {
	if c.credit >= len(c.terms) {
		r.sample(c)
	}
}

func (r *run) sampleAll() {
	for i := range r.components {
		r.sample(&r.components[i])
	}
}

// prove raises a component's lower bound. Above the limit, a bound says only that the limit holds.
func (r *run) prove(c *component, bound float64) {
	c.proved = true
	if bound > c.bound {
		c.bound, r.improved = min(bound, r.limit), true
		r.over = r.over || bound >= r.limit
	}
}
