package model

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"
	"time"

	"github.com/pipeplan/pipeplan/domain"
)

// wire joins processes in memory.
type wire struct {
	lines  [][]chan []byte // by sender, then receiver
	broken chan struct{}
	damage func(exchange int, batch []byte) []byte // to what the first process sends
}

type plug struct {
	*wire
	self, exchanges int
}

func (p *plug) Self() int  { return p.self }
func (p *plug) Count() int { return len(p.lines) }

func (p *plug) Exchange(_ context.Context, out [][]byte) ([][]byte, error) {
	p.exchanges++
	in := make([][]byte, len(out))
	for peer := range out {
		if batch := bytes.Clone(out[peer]); peer != p.self {
			if p.self == 0 && p.damage != nil {
				batch = p.damage(p.exchanges, batch)
			}
			p.lines[p.self][peer] <- batch
		}
	}
	for peer := range in {
		if peer == p.self {
			continue
		}
		select {
		case in[peer] = <-p.lines[peer][p.self]:
		case <-p.broken:
			return nil, errors.New("a peer left")
		}
	}
	return in, nil
}

// planApart has each owner plan its own view. Only the first one's run gets ctx.
func planApart(ctx context.Context, s *domain.Scenario, options Options, w *wire) (results []*Result, exchanges int, err error) {
	owners := Owners(s)
	w.lines, w.broken = make([][]chan []byte, len(owners)), make(chan struct{})
	for i := range owners {
		for range owners {
			w.lines[i] = append(w.lines[i], make(chan []byte, 2))
		}
	}
	results = make([]*Result, len(owners))
	var running sync.WaitGroup
	var leave sync.Once
	for i, owner := range owners {
		running.Go(func() {
			own, ownCtx, end := options, context.Background(), &plug{wire: w, self: i}
			if own.Peers = end; i == 0 {
				ownCtx = ctx
				defer func() { exchanges = end.exchanges }()
			}
			network, failure := s.NetworkOf(owner)
			if failure == nil {
				results[i], failure = Plan(ownCtx, network, own)
			}
			if failure != nil {
				leave.Do(func() { err = failure; close(w.broken) })
			}
		})
	}
	running.Wait()
	return results, exchanges, err
}

// join puts the companies' plans together, and checks that they agree on all that they share.
func join(t *testing.T, whole *domain.Network, results []*Result) *domain.Plan {
	t.Helper()
	told := map[[2]int]int{}
	for _, result := range results {
		if first := results[0]; result.Objective != first.Objective || result.LowerBound != first.LowerBound || result.Status != first.Status || result.Stopped != first.Stopped {
			t.Errorf("one company has %s %v..%v, another %s %v..%v", result.Status, result.LowerBound, result.Objective, first.Status, first.LowerBound, first.Objective)
		}
		for i, lane := range result.Plan.Network.Lanes {
			key, lots := [2]int{lane.Link, lane.Product}, result.Plan.Flows[i].Lots
			if other, known := told[key]; known && other != lots {
				t.Errorf("lane %v carries %d lots at one end and %d at another", key, lots, other)
			}
			told[key] = lots
		}
	}
	lots := make([]int, len(whole.Lanes))
	for i, lane := range whole.Lanes {
		lots[i] = told[[2]int{lane.Link, lane.Product}]
	}
	plan := whole.Evaluate(lots)
	if !plan.Valid() || !near(plan.Objective, results[0].Objective) {
		t.Errorf("the joined plan costs %v, valid %v; the companies say %v", plan.Objective, plan.Valid(), results[0].Objective)
	}
	return plan
}

func withWeights(network *domain.Network) *domain.Scenario {
	s, w := *network.Scenario, network.Weights
	s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = &w.Balance, &w.Occupation, &w.Shortage
	return &s
}

func TestCompaniesApartReachTheCentralOptimum(t *testing.T) {
	check := func(methods ...Options) func(*testing.T, *domain.Network) {
		return func(t *testing.T, network *domain.Network) {
			want := mustPlan(t, network, exactly())
			for _, options := range methods {
				results, _, err := planApart(context.Background(), withWeights(network), options, &wire{})
				if err != nil {
					t.Fatal(err)
				}
				if plan := join(t, network, results); results[0].Status != Optimal || !near(plan.Objective, want.Objective) {
					t.Errorf("%s after %s: %s at %v; the optimum is %v", options.Algorithm, options.Preprocess, results[0].Status, plan.Objective, want.Objective)
				}
			}
		}
	}
	eachNetwork(t, 16, tinyScenario, check(everyMethod()[:6]...))
	eachNetwork(t, 18, mediumScenario, check(exactly()))
}

func TestCompaniesStopTogetherOnAnAgreedPlan(t *testing.T) {
	network := generated(t, 40, 5, 1000, 4, 2)
	for _, enough := range []Step{StepPrices, StepNeighbourhood} {
		ctx, stop := context.WithCancel(context.Background())
		options := exactly()
		options.Progress = func(p Progress) {
			if p.Step == enough {
				stop()
			}
		}
		results, _, err := planApart(ctx, withWeights(network), options, &wire{})
		if stop(); err != nil {
			t.Fatal(err)
		}
		if err := cheaperRerouting(join(t, network, results)); err != nil || results[1].Stopped != StopInterrupted {
			t.Errorf("after %s: stopped as %q; %v", enough, results[1].Stopped, err)
		}
	}
}

func TestADamagedBatchCrashesNoOne(t *testing.T) {
	s, options := withWeights(generated(t, 10, 3, 1000, 1, 5)), exactly()
	_, exchanges, err := planApart(context.Background(), s, options, &wire{})
	if err != nil {
		t.Fatal(err)
	}
	options.TimeLimit = 100 * time.Millisecond
	refused := 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		at := 1 + random.IntN(exchanges)
		_, _, err := planApart(context.Background(), s, options, &wire{damage: func(exchange int, batch []byte) []byte {
			if exchange != at || len(batch) == 0 {
				return batch
			}
			if seed%3 == 0 {
				return batch[:random.IntN(len(batch))]
			}
			for range 8 {
				batch[random.IntN(len(batch))] = byte(random.Uint32())
			}
			return batch
		}})
		if err != nil {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}
