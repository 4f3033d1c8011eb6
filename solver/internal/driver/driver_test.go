package driver_test

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

type number struct{ N int }

func (m number) String() string { return fmt.Sprint(m.N) }
func (m number) Size() int      { return m.N }

// puppet does what a test tells it: start once, and receive for each message.
type puppet struct {
	view    *agent.View
	start   func(*agent.View, agent.Port)
	receive func(view *agent.View, port agent.Port, from, n int)
}

func (p puppet) Start(port agent.Port) { p.start(p.view, port) }

func (p puppet) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		p.receive(p.view, port, e.From, e.Message.(number).N)
	}
}

func (p puppet) algorithm() agent.Algorithm {
	return agent.Algorithm{Name: "puppet", Order: "input", Messages: []agent.Message{number{}}, New: func(view *agent.View) agent.Agent {
		return puppet{view, p.start, p.receive}
	}}
}

// line is a path of n variables, where each two neighbours cost 1 unless both are 1.
func line(n int) *dcop.Problem {
	p := solvertest.New(slices.Repeat([]int{2}, n)...)
	for v := 1; v < n; v++ {
		solvertest.Add(p, []int{v - 1, v}, 1, 1, 1, 0)
	}
	return p
}

var networks = map[string]driver.Options{
	"perfect": {}, "slow": {Delay: 9}, "faulty": {Delay: 3, Loss: 0.3, Corrupt: 0.2}, "goroutines": {Goroutines: true},
}

func TestMessagesArriveOnceAndInOrder(t *testing.T) {
	for name, options := range networks {
		var got []int
		stats := solvertest.Run(t, line(2), puppet{
			start: func(view *agent.View, port agent.Port) {
				if view.Self == 0 {
					port.Send(0, number{0})
				}
			},
			receive: func(view *agent.View, port agent.Port, _, n int) {
				if view.Self == 1 {
					got = append(got, n)
				} else if n < 200 {
					port.Send(1, number{n})
					port.Send(0, number{n + 1})
				}
			},
		}.algorithm(), options).Stats
		if len(got) != 200 || !slices.IsSorted(got) || len(slices.Compact(got)) != 200 {
			t.Errorf("%s: got %v", name, got)
		}
		if stats.Messages != 200 || stats.LargestSize != 199 || stats.TotalSize != 199*100 {
			t.Errorf("%s: %+v", name, stats)
		}
		if transport := []int64{stats.Lost, stats.Corrupted, stats.Retransmissions, stats.Acknowledgements}; (slices.Min(transport) > 0) != (name == "faulty") {
			t.Errorf("%s: %+v", name, stats)
		}
	}
}

// Agents 1 and 2 make 5 and 3 checks at once. Agent 3 hears from both, and makes 2 more.
func TestOnlyChecksInOneCausalChainAddUp(t *testing.T) {
	check := func(view *agent.View, times int) {
		for range times {
			view.Evaluates[0].Cost([]int{0, 0})
		}
	}
	p := line(4)
	p.Variables[2].Agent, p.Variables[3].Agent = "shared", "shared"
	for name, options := range networks {
		heard := 0
		stats := solvertest.Run(t, p, puppet{
			start: func(view *agent.View, port agent.Port) {
				if view.Self == 1 || view.Self == 2 {
					check(view, 7-2*view.Self)
					port.Send(3, number{})
				}
			},
			receive: func(view *agent.View, _ agent.Port, _, _ int) {
				if heard++; heard == 2 {
					check(view, 2)
				}
			},
		}.algorithm(), options).Stats
		if stats.NCCC != 7 || stats.Checks != 10 || stats.Messages != 2 || stats.BetweenOwners != 1 || stats.Depth != 4 {
			t.Errorf("%s: %+v", name, stats)
		}
		// The later message was held back for all cycles but one, and its sender had made 3 or 5 checks.
		if held := stats.Cycles - 1; name == "slow" && (held == 0 || stats.ENCCC < 5+held || stats.ENCCC > 7+held) {
			t.Errorf("%s: %+v", name, stats)
		}
	}
}

// Each message begets up to two more, to anyone. Silence must be detected, and not before the last.
func TestAgentsDetectSilenceAndNeverTooSoon(t *testing.T) {
	for name, options := range networks {
		for options.Seed = range 30 {
			var inFlight atomic.Int64
			beget := func(view *agent.View, port agent.Port, _, n int) {
				for range min(n, view.Rand.IntN(3)) {
					inFlight.Add(1)
					port.Send(view.Rand.IntN(len(view.Sizes)), number{n - 1})
				}
			}
			algorithm := puppet{
				start: func(view *agent.View, port agent.Port) { beget(view, port, 0, 12) },
				receive: func(view *agent.View, port agent.Port, from, n int) {
					inFlight.Add(-1)
					beget(view, port, from, n)
				},
			}.algorithm()
			algorithm.EndsInSilence = true
			result := solvertest.Run(t, line(5), algorithm, options)
			if result.Stopped != "" || inFlight.Load() != 0 || result.Stats.DetectionMessages < 8 || result.Stats.DetectionCycles < 1 {
				t.Fatalf("%s, seed %d: %d in flight: %+v", name, options.Seed, inFlight.Load(), result)
			}
		}
	}
}

func TestAnEndWithoutAProofIsNotOptimal(t *testing.T) {
	for want, start := range map[string]func(*agent.View, agent.Port){
		"": func(_ *agent.View, port agent.Port) { port.Assign(0); port.Done() },
		"the agents fell silent before they had finished": func(_ *agent.View, port agent.Port) { port.Assign(0) },
	} {
		result := solvertest.Run(t, line(3), puppet{start: start}.algorithm(), driver.Options{})
		if result.Status != driver.Feasible || result.Objective != 2 || result.Bound != 0 || result.Stopped != want {
			t.Errorf("%+v", result)
		}
	}
}

func TestTheBestValuesAlongTheWayAreKept(t *testing.T) {
	result := solvertest.Run(t, line(2), puppet{
		start: func(view *agent.View, port agent.Port) { port.Send(1-view.Self, number{0}) },
		receive: func(_ *agent.View, port agent.Port, from, n int) {
			if port.Assign(n % 2); n < 2 {
				port.Send(from, number{n + 1})
			}
		},
	}.algorithm(), driver.Options{})
	if !slices.Equal(result.Assignment, []int{1, 1}) {
		t.Errorf("%+v", result)
	}
}

func TestABreachOfTheContractIsAnError(t *testing.T) {
	for want, start := range map[string]func(*agent.View, agent.Port){
		"proved a bound of 1, but an assignment costs 0": func(_ *agent.View, port agent.Port) { port.Assign(1); port.Prove(1) },
		"took value 2 of 2":           func(_ *agent.View, port agent.Port) { port.Assign(2) },
		"which is not an assignment":  func(_ *agent.View, port agent.Port) { port.Offer([]int{0}) },
		`"x0" sent 0 to agent 9 of 2`: func(_ *agent.View, port agent.Port) { port.Send(9, number{}) },
	} {
		algorithm := puppet{start: start}.algorithm()
		if _, err := driver.Solve(t.Context(), line(2), &algorithm, driver.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Ranked 0, 2, 1, the line's two ends share no constraint, yet one must be the other's parent.
func TestPriorityDecidesWhoEvaluates(t *testing.T) {
	var got []string
	solvertest.Run(t, line(3), puppet{start: func(view *agent.View, _ agent.Port) {
		got = append(got, fmt.Sprint(view.Parent, view.Children, view.Neighbours, view.Separator, len(view.Evaluates)))
	}}.algorithm(), driver.Options{Priority: []int{0, 2, 1}})
	if want := []string{"-1 [1] [2] [] 0", "0 [2] [2] [0] 0", "1 [] [0 1] [0 1] 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAScriptDeliversWhatItIsTold(t *testing.T) {
	script := solvertest.Script(t, line(3), puppet{
		start:   func(view *agent.View, port agent.Port) { port.Send(1, number{view.Self / 2}) },
		receive: func(_ *agent.View, port agent.Port, _, n int) { port.Assign(n) },
	}.algorithm(), driver.Options{})
	if script.Deliver(1, 2, 2) || len(script.Pending()) != 3 {
		t.Error("a message was delivered twice")
	}
	if !script.Deliver(1, 0, 2) || script.Value(1) != 1 || script.Value(0) != -1 {
		t.Error("the last message of the inbox was not agent 2's")
	}
	if result := solvertest.Drain(t, script, 10); result.Stats.Cycles != 2 || script.Value(1) != 0 {
		t.Errorf("%+v", result)
	}
}

// BenchmarkSimulator is the runtime's own cost for a message, when every agent talks to its neighbours in every cycle.
func BenchmarkSimulator(b *testing.B) {
	algorithm := puppet{
		start: func(view *agent.View, port agent.Port) {
			for _, to := range view.Neighbours {
				port.Send(to, number{})
			}
		},
		receive: func(view *agent.View, port agent.Port, from, n int) { port.Send(from, number{}) },
	}.algorithm()
	for _, n := range []int{100, 10_000} {
		for _, name := range []string{"perfect", "slow", "faulty", "goroutines"} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				p, options, messages := line(n), networks[name], int64(0)
				options.MaxCycles = int64(2_000_000 / n)
				for b.Loop() {
					messages += solvertest.Run(b, p, algorithm, options).Stats.Messages
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(messages), "ns/message")
			})
		}
	}
}
