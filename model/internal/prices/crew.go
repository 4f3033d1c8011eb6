package prices

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// crewLanes is the fewest lanes that make a crew worth waking another core for.
const crewLanes = 4000

// crew is some of a process's agents, with the scratch space that they use in turn. Crews write to
// different slots, and how agents are divided depends on the network alone, so the result is the
// same on any number of cores.
type crew struct {
	*Market
	ownLinks, tanks span

	wanted, earns []float64 // one link's, by lane
	grants        []grant
	knapsack      part.Knapsack
	totals        [sumCount]float64
	_             [64]byte // keeps neighbours off each other's cache lines
}

type span struct{ first, end int }

func (m *Market) formCrews() {
	p := m.part
	count, widest := 1, len(p.Network.Scenario.Products)+8
	for count < 16 && 2*count*crewLanes <= p.OwnLanes {
		count *= 2
	}
	m.crews = make([]crew, count)
	for i := range m.crews {
		share := func(all int) span { return span{all * i / count, all * (i + 1) / count} }
		m.crews[i] = crew{Market: m, ownLinks: share(len(p.Links)), tanks: share(len(p.Tanks)),
			wanted: make([]float64, widest), earns: make([]float64, widest), grants: make([]grant, 0, widest)}
	}
}

// eachCrew has every crew do a job, on as many cores as there are.
func (m *Market) eachCrew(job func(*crew)) {
	if len(m.crews) == 1 {
		job(&m.crews[0])
		return
	}
	var taken atomic.Int64
	var unfinished sync.WaitGroup
	unfinished.Add(len(m.crews))
	work := func() {
		for i := taken.Add(1); int(i) <= len(m.crews); i = taken.Add(1) {
			job(&m.crews[i-1])
			unfinished.Done()
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(m.crews)) - 1 {
		go work()
	}
	work()
	unfinished.Wait()
}

// addUp sums the crews' totals, in their order.
func (m *Market) addUp() (totals [sumCount]float64) {
	for i := range m.crews {
		for k, share := range m.crews[i].totals {
			totals[k] += share
		}
	}
	return totals
}
