package solver_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/conformance"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// process is what one of two processes passes to Solve.
type process struct {
	ctx     context.Context
	problem *dcop.Problem
	options solver.Options
}

// inHalves gives the first half of the variables to process 0 and the rest to process 1, lets
// adjust change what each is given, and runs them.
func inHalves(t *testing.T, p *dcop.Problem, adjust func(self int, p *process)) ([]*solver.Result, []error) {
	peers := conformance.InMemory(t, 2)
	return conformance.Together(peers, func(self int) (*solver.Result, error) {
		options := solver.Options{Algorithm: "sbb", Peers: peers[self]}
		for v := range p.Variables {
			options.Priority, options.Hosts = append(options.Priority, v), append(options.Hosts, 2*v/len(p.Variables))
		}
		own := process{t.Context(), conformance.Part(p, options, false), options}
		adjust(self, &own)
		return solver.Solve(own.ctx, own.problem, own.options)
	})
}

// tapped shows what a process receives to a function, which may change it.
type tapped struct {
	solver.Peers
	tap func(in [][]byte)
}

func (t tapped) Exchange(ctx context.Context, out [][]byte) ([][]byte, error) {
	in, err := t.Peers.Exchange(ctx, out)
	if err == nil {
		t.tap(in)
	}
	return in, err
}

func TestOnlyBorderCrossingsCostExchanges(t *testing.T) {
	p := solvertest.New(slices.Repeat([]int{1}, 400)...)
	for v := 1; v < 400; v++ {
		solvertest.Add(p, []int{v - 1, v}, 2)
	}
	var received [2]int64
	results, errs := inHalves(t, p, func(self int, own *process) {
		own.options.Peers = tapped{own.options.Peers, func(in [][]byte) { received[self] += int64(len(in[1-self])) }}
	})
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
	// One to open, one for the token, one for the offer with its proof, and one for the shares.
	if got := results[0]; got.Objective != 798 || got.Stats.Exchanges != 4 || got.Stats.Bytes != received[0]+received[1] {
		t.Errorf("%v %+v, after %v bytes", got.Objective, got.Stats, received)
	}
}

func TestAllStopTogetherWhenOneIsInterrupted(t *testing.T) {
	for after := range 6 {
		results, errs := inHalves(t, ring(16, 4), func(self int, own *process) {
			if self != after%2 {
				return
			}
			ctx, cancel := context.WithCancel(own.ctx)
			t.Cleanup(cancel)
			seen := 0
			if own.ctx = ctx; after == 0 {
				cancel()
			}
			own.options.Peers = tapped{own.options.Peers, func([][]byte) {
				if seen++; seen == after {
					cancel()
				}
			}}
		})
		if err := errors.Join(errs...); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(results[0], results[1]) || results[0].Stopped != "the run was interrupted" || results[0].Stats.Exchanges > int64(after)+2 {
			t.Errorf("after %d exchanges:\n%+v\n%+v", after, results[0], results[1])
		}
	}
}

func TestEveryProcessLearnsOfOnesRefusal(t *testing.T) {
	for want, spoil := range map[string]func(*process){
		"process 1 must evaluate constraint 0": func(p *process) { p.problem.Constraints[0].Cost = nil },
		"were given different":                 func(p *process) { p.problem.Limit = new(5.0) },
		"better than its stated best":          func(p *process) { p.problem.Constraints[0].Best = new(3.5) },
	} {
		_, errs := inHalves(t, pair(), func(self int, own *process) {
			if self == 1 {
				spoil(own)
			}
		})
		for self, err := range errs {
			if !errors.Is(err, solver.ErrRefused) || !strings.Contains(err.Error(), want) {
				t.Errorf("process %d: got %v, want a refusal with %q", self, err, want)
			}
		}
	}
}

func TestSymmetricAlgorithmsRefuseCostsHeldOnOneSide(t *testing.T) {
	p := solvertest.New(2, 2)
	solvertest.Add(p, []int{0, 1}, 0, 0, 0, 0)
	for _, algorithm := range solver.Algorithms() {
		_, errs := inHalves(t, p, func(_ int, own *process) { own.options.Algorithm, own.options.MaxCycles = algorithm.Name, 10 })
		for _, err := range errs {
			if errors.Is(err, solver.ErrRefused) != algorithm.Symmetric {
				t.Errorf("%s: %v", algorithm.Name, err)
			}
		}
	}
}

// A changed byte may still make sense, and then nothing can be said of the result. But it must
// never crash a process, hang one, or make it allocate by a number that it was told.
func TestDamagedFramesCrashNobody(t *testing.T) {
	allocated := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	for _, algorithm := range solver.Algorithms() {
		t.Run(algorithm.Name, func(t *testing.T) {
			caught := 0
			for seed := range 60 * conformance.Depth() {
				p, random, before := conformance.Problem(seed, algorithm), rand.New(rand.NewPCG(seed, 2)), allocated()
				_, errs := inHalves(t, p, func(self int, own *process) {
					own.problem, own.options.Algorithm, own.options.MaxCycles = p, algorithm.Name, 200
					if seed%4 == 0 {
						own.options.Priority, own.options.Order = nil, "decentralised"
					}
					if self == 1 {
						own.options.Peers = tapped{own.options.Peers, func(in [][]byte) { in[0] = damage(random, in[0]) }}
					}
				})
				if errs[1] != nil && strings.Contains(errs[1].Error(), "process 0 sent a malformed message") {
					caught++
				}
				if bytes := allocated() - before; bytes > 16<<20 {
					t.Fatalf("seed %d: %d bytes were allocated: %v", seed, bytes, errs[1])
				}
			}
			if caught == 0 {
				t.Error("no damage was noticed")
			}
		})
	}
}

// damage may replace a byte by a number of up to ten digits, most often among the posts at the frame's end.
func damage(random *rand.Rand, frame []byte) []byte {
	if random.IntN(6) > 0 {
		return frame
	}
	at := max(random.IntN(len(frame)), random.IntN(len(frame)), random.IntN(len(frame)))
	number := slices.Repeat([]byte{0xfe}, random.IntN(2)*random.IntN(5))
	return slices.Replace(frame, at, at+1, append(number, byte(random.IntN(16)))...)
}
