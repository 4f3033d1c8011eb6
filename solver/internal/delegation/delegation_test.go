package delegation

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
	"github.com/pipeplan/pipeplan/solver/internal/discsp/discsptest"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

var (
	scbj   = solvertest.Named(Algorithms, "scbj")
	hybrid = solvertest.Named(Algorithms, "abt-hyb")
	idibt  = solvertest.Named(Algorithms, "idibt-cbj")

	delegating = map[string]string{"delegation": "on"}
	recording  = map[string]string{"nogoods": "on"}
)

// asListed numbers the agents as the problem lists its variables.
func asListed(variants map[string]string) solvertest.Options {
	return solvertest.Options{Variants: variants, Order: "input", Structure: "chain"}
}

func TestAgreesWithBacktracking(t *testing.T) {
	try := func(algorithm agent.Algorithm, variants map[string]string) {
		t.Run(fmt.Sprint(algorithm.Name, "/", variants), func(t *testing.T) {
			discsptest.NearTransition(t, algorithm, variants, 200)
			discsptest.Large(t, algorithm, variants)
		})
	}
	try(scbj, nil)
	try(scbj, map[string]string{"ranking": "given"})
	try(scbj, recording)
	try(idibt, map[string]string{"delegation": "on", "hold": "all"})
	for _, algorithm := range []agent.Algorithm{hybrid, idibt} {
		try(algorithm, nil)
		try(algorithm, delegating)
		try(algorithm, map[string]string{"delegation": "on", "ranking": "given"})
	}
}

// Figure 3 of the paper, whose X1 to X5 are x0 to x4.
func TestPathsOfThePaper(t *testing.T) {
	p := discsptest.Colouring(5, 3, [][2]int{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {1, 2}, {2, 3}, {3, 4}}...)
	var delegations []string
	carried := map[string]bool{}
	spied := discsptest.Spied(idibt, func(from, to int, m agent.Message) {
		switch m := m.(type) {
		case delegate:
			delegations = append(delegations, fmt.Sprintf("%d asks %d for %v", from, to, m.Targets))
		case info:
			for _, b := range m.Bindings {
				carried[fmt.Sprintf("%d>%d:x%d", from, to, b.Agent)] = true
			}
		}
	})
	solvertest.Transcript(t, "static-paths", p, spied, asListed(delegating))
	if want := []string{"0 asks 2 for [3 1]", "0 asks 3 for [4]"}; !slices.Equal(delegations, want) {
		t.Errorf("got %q, want %q", delegations, want)
	}
	// Were the paper's f true at the start, x2's value would reach x4, which is not its neighbour.
	want := []string{"0>2:x0", "2>1:x0", "2>1:x2", "2>3:x0", "2>3:x2", "3>4:x0", "3>4:x3"}
	if got := slices.Sorted(maps.Keys(carried)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Figure 5: a nogood shows the middle agent of a triangle that it can relay.
func TestTranscriptOfDynamicDelegation(t *testing.T) {
	relayed := false
	spied := discsptest.Spied(hybrid, func(from, to int, m agent.Message) {
		if m, is := m.(info); is && from == 1 && m.Bindings[0].Agent == 0 {
			relayed = true
		}
	})
	solvertest.Transcript(t, "dynamic-paths", discsptest.Clique(3, 2), spied, asListed(delegating))
	if !relayed {
		t.Error("x1 never relayed x0's value")
	}
}

// x3's one value clashes with x0's first, so the search jumps over x1 and x2.
func TestTranscriptOfABackjump(t *testing.T) {
	p := solvertest.New(2, 2, 2, 1)
	for _, pair := range [][]int{{0, 1}, {1, 2}, {0, 3}} {
		discsptest.Forbid(p, func(v []int) bool { return v[0] == v[1] }, pair...)
	}
	var jumps [][2]int
	spied := discsptest.Spied(scbj, func(from, to int, m agent.Message) {
		if _, is := m.(jump); is {
			jumps = append(jumps, [2]int{from, to})
		}
	})
	solvertest.Transcript(t, "backjump", p, spied, asListed(nil))
	if !slices.Equal(jumps, [][2]int{{3, 0}}) {
		t.Errorf("jumps: %v", jumps)
	}
}

// Tokens share memory, which is sound only if none changes once it is sent.
func TestTokensNeverChange(t *testing.T) {
	var tokens, copies [][]int32
	spied := discsptest.Spied(scbj, func(_, _ int, m agent.Message) {
		if m, is := m.(token); is {
			tokens, copies = append(tokens, m.Values), append(copies, slices.Clone(m.Values))
		}
	})
	solvertest.Run(t, discsptest.RandomBinary(1, 20, 10, 0.4, 0.5), spied, solvertest.Options{})
	if len(tokens) < 100 || !slices.EqualFunc(tokens, copies, slices.Equal) {
		t.Errorf("of %d tokens, some changed", len(tokens))
	}
}

// Theorems 5 and 6: delegation shows an agent no more than it saw without, and no decision twice.
func TestStaticDelegationKeepsPrivacy(t *testing.T) {
	type sight struct {
		by int
		discsp.Binding
	}
	for seed := range uint64(30) {
		p := discsptest.RandomBinary(seed, 12, 4, 0.4, 0.1)
		watch := func(variants map[string]string) map[[2]int]bool {
			seen, relayed := map[[2]int]bool{}, map[sight]bool{}
			options := asListed(variants)
			options.Seed, options.Delay = seed, 3
			solvertest.Run(t, p, discsptest.Spied(idibt, func(from, to int, m agent.Message) {
				news, _ := m.(info)
				for _, b := range news.Bindings {
					if seen[[2]int{to, b.Agent}] = true; b.Agent == from {
						continue // an answer to a nogood may repeat a value
					}
					if relayed[sight{to, b}] {
						t.Fatalf("%s: x%d was relayed %v twice", p.Name, to, b)
					}
					relayed[sight{to, b}] = true
				}
			}), options)
			return seen
		}
		if with, without := watch(delegating), watch(nil); !maps.Equal(with, without) {
			t.Fatalf("%s: with delegation %v, without %v", p.Name, with, without)
		}
	}
}

func TestWhatEachOptionSaves(t *testing.T) {
	var problems []*dcop.Problem
	for seed := range uint64(10) {
		problems = append(problems, discsptest.RandomBinary(seed, 20, 10, 0.4, 0.5))
	}
	for _, algorithm := range []agent.Algorithm{hybrid, idibt} {
		with, without := discsptest.Totals(t, problems, algorithm, delegating), discsptest.Totals(t, problems, algorithm, nil)
		if 10*with.Messages > 7*without.Messages || with.NCCC < without.NCCC {
			t.Errorf("%s: with %+v, without %+v", algorithm.Name, with, without)
		}
	}
	holdingAll := discsptest.Totals(t, problems, idibt, map[string]string{"delegation": "on", "hold": "all"})
	if holdingSome := discsptest.Totals(t, problems, idibt, delegating); holdingAll.Messages >= holdingSome.Messages {
		t.Errorf("holding all %+v, holding conflicts %+v", holdingAll, holdingSome)
	}
	if with, without := discsptest.Totals(t, problems, scbj, recording), discsptest.Totals(t, problems, scbj, nil); with.Messages >= without.Messages {
		t.Errorf("with nogoods %+v, without %+v", with, without)
	}
}

// BenchmarkRefutation colours a clique with one colour too few, and reports the cost of a message.
func BenchmarkRefutation(b *testing.B) {
	for _, algorithm := range Algorithms {
		b.Run(algorithm.Name, func(b *testing.B) {
			var messages int64
			for b.Loop() {
				messages += solvertest.Run(b, discsptest.Clique(8, 7), algorithm, solvertest.Options{}).Stats.Messages
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(messages), "ns/message")
		})
	}
}
