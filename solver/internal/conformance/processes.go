package conformance

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// Connect joins so many processes for one run, and returns each one's Peers, by number.
type Connect func(t *testing.T, processes int) []solver.Peers

// AcrossProcesses is the setting in which two or three processes share each problem. A transport is
// tested with
//
//	conformance.Run(t, conformance.AcrossProcesses(10, connect))
func AcrossProcesses(problems uint64, connect Connect) Setting {
	return Setting{"processes", problems, func(t *Trial) {
		n, processes := len(t.Problem.Variables), 2+t.Rand.IntN(2)
		for range n {
			t.Options.Hosts = append(t.Options.Hosts, t.Rand.IntN(processes))
		}
		if orders := solver.Orders(); t.Rand.IntN(4) == 0 {
			t.Options.Order = orders[t.Rand.IntN(len(orders))]
		} else {
			t.Options.Priority = t.Rand.Perm(n)
		}
		switch t.Rand.IntN(8) {
		case 0:
			t.Options.Delay, t.Options.Loss, t.Options.Corrupt = 2, 0.1, 0.05
		case 1:
			t.Options.MaxCycles = 1 + t.Rand.Int64N(15)
		case 2:
			t.Options.ErrorBound = 10 * t.Rand.Float64()
		}
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		peers := connect(t.T, processes)
		results, errs := Together(peers, func(self int) (*solver.Result, error) {
			options := t.Options
			options.Peers = peers[self]
			return solver.Solve(ctx, Part(t.Problem, options, t.Algorithm.Symmetric), options)
		})
		if err := errors.Join(errs...); err != nil {
			t.fail(err)
		}
		for _, result := range results {
			if !reflect.DeepEqual(result, results[0]) {
				t.fail(fmt.Sprintf("the processes disagree: %+v and %+v", *results[0], *result))
			}
		}
		t.Verify(results[0])
	}}
}

// Part is p without the costs that the process of options.Peers need not hold. Where Priority does
// not tell which variable evaluates a constraint, all of them hold it.
func Part(p *dcop.Problem, options solver.Options, symmetric bool) *dcop.Problem {
	part := *p
	part.Constraints = slices.Clone(p.Constraints)
	for i, c := range part.Constraints {
		holders := c.Scope
		if len(holders) == 0 {
			continue
		}
		if options.Priority != nil && !symmetric {
			holders = []int{slices.MaxFunc(holders, func(a, b int) int {
				return slices.Index(options.Priority, a) - slices.Index(options.Priority, b)
			})}
		}
		if !slices.ContainsFunc(holders, func(v int) bool { return options.Hosts[v] == options.Peers.Self() }) {
			part.Constraints[i] = dcop.Constraint{Name: c.Name, Scope: c.Scope}
		}
	}
	return &part
}

// Together runs each process on a goroutine. When one returns, its Peers is closed if it has a Close method.
func Together(peers []solver.Peers, process func(self int) (*solver.Result, error)) ([]*solver.Result, []error) {
	results, errs := make([]*solver.Result, len(peers)), make([]error, len(peers))
	var all sync.WaitGroup
	for self := range peers {
		all.Go(func() {
			results[self], errs[self] = process(self)
			if closer, ok := peers[self].(interface{ Close() error }); ok {
				errs[self] = errors.Join(errs[self], closer.Close())
			}
		})
	}
	all.Wait()
	return results, errs
}

// InMemory joins processes by channels.
func InMemory(_ *testing.T, processes int) []solver.Peers {
	links := make([][]chan []byte, processes)
	peers := make([]solver.Peers, processes)
	for from := range links {
		for range processes {
			// A process is at most one exchange ahead of another, so sending never blocks.
			links[from] = append(links[from], make(chan []byte, 2))
		}
		peers[from] = channels{from, links}
	}
	return peers
}

type channels struct {
	self  int
	links [][]chan []byte // by sender and receiver
}

func (c channels) Self() int  { return c.self }
func (c channels) Count() int { return len(c.links) }

func (c channels) Exchange(ctx context.Context, out [][]byte) ([][]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for to, link := range c.links[c.self] {
		link <- bytes.Clone(out[to])
	}
	in := make([][]byte, len(c.links))
	for from := range in {
		var open bool
		if in[from], open = <-c.links[from][c.self]; !open {
			return nil, fmt.Errorf("process %d has left", from)
		}
	}
	return in, nil
}

func (c channels) Close() error {
	for _, link := range c.links[c.self] {
		close(link)
	}
	return nil
}
