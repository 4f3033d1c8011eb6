package driver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A process works by itself until it is quiet or meets one of these bounds, and then exchanges.
// They count work, not time, so a run across processes is repeatable too.
const (
	burstCycles   = 1 << 16
	burstMessages = 1 << 19
	// lingerCycles are allowed after the first message for another process, to batch what follows.
	lingerCycles = 32
)

// lockstep runs this process's agents in a simulator, and meets the other processes between bursts.
//
// Every frame carries all that changed in the sender's record of the run. After an exchange the
// records are therefore equal, and each process decides from its own, with no further word, whether
// to stop. No process can evaluate an assignment alone: one exchange makes it known, and the next
// carries each process's share of its cost.
type lockstep struct {
	meeting
	simulator *simulator
	counts    Stats // of this process alone

	candidates []offer   // known to all, and not yet evaluated
	sampled    [][]int   // by component: the values that were last made a candidate
	told       []float64 // by component: the bound that all know, or −1
	last       []report  // by process
}

// report is what a process sends after a burst.
type report struct {
	Verdict           verdict
	Busy, Heard       bool // it has messages under way; a faulty network has delivered one
	Cycle, LastUseful int64
	Counts            Stats
	Shares            []float64 // of the candidates' costs
	Changes           []change
	Proofs            []proof
	Offers            []offer
	Posts             []post // for the receiver's agents
}

type change struct {
	Slot, Value int // −1 for no value
	Done        bool
}

type proof struct {
	Component int
	Bound     float64
}

type offer struct {
	Component int
	Values    []int
}

func runInLockstep(r *run) {
	peers := r.options.Peers
	l := &lockstep{meeting: meeting{run: r, peers: peers, codec: newCodec(r), out: make([][]byte, peers.Count())}}
	if l.codec == nil {
		return
	}
	if err := l.solve(); err != nil {
		r.fail(err)
	}
}

func (l *lockstep) solve() error {
	r := l.run
	if err := l.open(); err != nil || !r.createAgents() {
		return err
	}
	l.simulator = newSimulator(r, &l.counts)
	l.sampled, l.told = make([][]int, len(r.components)), slices.Repeat([]float64{-1}, len(r.components))
	for first := true; first || !r.over; first = false {
		l.burst(first)
		if err := l.meet(); err != nil {
			return err
		}
		l.decide()
	}
	if len(l.candidates) > 0 && !l.settled() {
		if err := l.evaluateLast(); err != nil {
			return err
		}
	}
	heard, lastUseful := false, int64(0)
	for _, report := range l.last {
		r.stats.merge(report.Counts)
		heard, lastUseful = heard || report.Heard, max(lastUseful, report.LastUseful)
	}
	r.setCycles(l.simulator.cycle, lastUseful)
	r.noteCutOff(heard)
	return nil
}

// burst lets the agents here work.
func (l *lockstep) burst(first bool) {
	r, s := l.run, l.simulator
	// Agents trust each other, so a message that is well formed but makes no sense may trip one up.
	defer func() {
		if cause := recover(); cause != nil {
			r.fail(fmt.Errorf("%s: an agent could not handle a message: %v", r.algorithm.Name, cause))
		}
	}()
	if first {
		s.start()
	}
	lastCycle, mostMessages := s.cycle+burstCycles, l.counts.Messages+burstMessages
	if r.options.MaxCycles > 0 {
		lastCycle = min(lastCycle, r.options.MaxCycles)
	}
	for !s.quiet() && !r.halted() {
		if len(s.outgoing) > 0 {
			lastCycle = min(lastCycle, s.cycle+lingerCycles)
		}
		if s.cycle >= lastCycle || l.counts.Messages >= mostMessages {
			return
		}
		s.step()
	}
}

// shares are this process's parts of the candidates' costs.
func (l *lockstep) shares() []float64 {
	var shares []float64
	for _, o := range l.candidates {
		c := &l.run.components[o.Component]
		shares = append(shares, c.evaluate(o.Values, c.best))
	}
	return shares
}

// news is this process's report, less the posts.
func (l *lockstep) news() report {
	r, s := l.run, l.simulator
	news := report{
		Busy: !s.quiet() || len(s.outgoing) > 0, Heard: s.heard(),
		Cycle: s.cycle, LastUseful: s.lastUseful, Counts: l.counts, Shares: l.shares(),
	}
	news.Counts.addChecks(r.nodes)
	for i := range r.nodes {
		if n := &r.nodes[i]; n.agent != nil && !n.announced {
			news.Changes = append(news.Changes, change{i, n.component.values[n.number], n.done})
			n.announced = true
		}
	}
	for i := range r.components {
		c := &r.components[i]
		if c.proved && c.bound > l.told[i] {
			news.Proofs = append(news.Proofs, proof{i, c.bound})
		}
		for _, values := range c.offers {
			news.Offers = append(news.Offers, offer{i, values})
		}
		c.offers = nil
	}
	news.Verdict = r.verdict()
	return news
}

// meet exchanges reports, and brings this process's record up to date with all of them.
func (l *lockstep) meet() error {
	r, s := l.run, l.simulator
	news := l.news()
	posts := make([][]post, l.peers.Count())
	for _, p := range s.outgoing {
		host := r.options.Hosts[r.nodes[p.To].variable()]
		posts[host] = append(posts[host], p)
	}
	s.outgoing = nil
	reports, err := exchange(&l.meeting, func(to int) report {
		news.Posts = posts[to]
		return news
	})
	if err != nil {
		return err
	}
	if err := l.evaluate(reports); err != nil {
		return err
	}
	for from := range reports {
		if !l.apply(from, &reports[from]) {
			return malformed(from, "an agent, a value or a bound is out of range")
		}
	}
	for i := range r.components {
		if c := &r.components[i]; c.unassigned == 0 && !slices.Equal(c.values, l.sampled[i]) {
			l.sampled[i] = slices.Clone(c.values)
			l.candidates = append(l.candidates, offer{i, l.sampled[i]})
		}
	}
	l.last = reports
	return nil
}

// evaluate adds up the shares of each candidate, unless a process has failed.
func (l *lockstep) evaluate(reports []report) error {
	costs := make([]float64, len(l.candidates))
	for from, report := range reports {
		if err := report.Verdict.failure(from); err != nil {
			return err
		}
		if len(report.Shares) != len(costs) || slices.ContainsFunc(report.Shares, func(share float64) bool { return !(share >= 0) }) {
			return malformed(from, "its shares of the costs do not fit")
		}
		for i, share := range report.Shares {
			costs[i] += share
		}
	}
	for i, o := range l.candidates {
		l.run.keep(&l.run.components[o.Component], o.Values, costs[i])
	}
	l.candidates = nil
	return nil
}

// evaluateLast takes one more exchange, for the assignments that the last one made known.
func (l *lockstep) evaluateLast() error {
	own := report{Shares: l.shares()}
	own.Verdict = l.run.verdict()
	reports, err := exchange(&l.meeting, func(int) report { return own })
	if err != nil {
		return err
	}
	return l.evaluate(reports)
}

// apply takes in one process's report, and is false if that is out of range.
func (l *lockstep) apply(from int, report *report) bool {
	r := l.run
	hostedBy := func(process, slot int) bool {
		return slot >= 0 && slot < len(r.nodes) && r.options.Hosts[r.nodes[slot].variable()] == process
	}
	for _, c := range report.Changes {
		if !hostedBy(from, c.Slot) || c.Value >= r.problem.Variables[r.nodes[c.Slot].variable()].Size {
			return false
		}
		if c.Value >= 0 {
			r.nodes[c.Slot].Assign(c.Value)
		}
		if c.Done {
			r.nodes[c.Slot].Done()
		}
	}
	for _, p := range report.Proofs {
		if p.Component < 0 || p.Component >= len(r.components) || math.IsNaN(p.Bound) {
			return false
		}
		r.prove(&r.components[p.Component], p.Bound)
		l.told[p.Component] = r.components[p.Component].bound
	}
	for _, o := range report.Offers {
		if o.Component < 0 || o.Component >= len(r.components) || !r.components[o.Component].holds(o.Values) {
			return false
		}
		l.candidates = append(l.candidates, o)
	}
	for _, p := range report.Posts {
		if !hostedBy(from, int(p.From)) || !hostedBy(l.peers.Self(), int(p.To)) ||
			r.nodes[p.From].component != r.nodes[p.To].component || p.Message == nil {
			return false
		}
		l.simulator.accept(p)
	}
	l.simulator.cycle = max(l.simulator.cycle, report.Cycle)
	return report.Cycle < math.MaxInt64/2
}

// decide works out afresh whether the run is over, from what every process knows.
func (l *lockstep) decide() {
	r := l.run
	r.over, r.stopped = r.running == 0 || l.settled(), ""
	r.stopIfCloseEnough()
	reason, busy := "", false
	for _, report := range l.last {
		reason, busy = cmp.Or(reason, report.Verdict.Stopped), busy || report.Busy
	}
	if reason != "" {
		r.stop(reason)
	}
	if r.stopAtCycle(l.simulator.cycle); !busy {
		r.stop(fellSilent)
	}
}

// settled reports whether the agents have proved all there is to prove. They need not then spend
// further exchanges on telling each other.
func (l *lockstep) settled() bool {
	r := l.run
	if _, bound := r.totals(); bound >= r.limit {
		return true
	}
	for i := range r.components {
		if c := &r.components[i]; !c.proved || c.best > c.bound {
			return false
		}
	}
	return true
}
