package driver

// Stats count a run's work, as package solver documents them.
type Stats struct {
	Algorithm                          string
	Cycles, Messages, NCCC             int64
	ENCCC, Checks, BetweenOwners       int64
	TotalSize, LargestSize, Depth      int64
	OrderingCycles, OrderingMessages   int64
	DetectionCycles, DetectionMessages int64
	Acknowledgements, Retransmissions  int64
	Lost, Corrupted                    int64
	Exchanges, Bytes                   int64
}

// merge adds work that was done at the same time, by another agent or process.
func (s *Stats) merge(other Stats) {
	s.NCCC = max(s.NCCC, other.NCCC)
	s.ENCCC = max(s.ENCCC, other.ENCCC)
	s.LargestSize = max(s.LargestSize, other.LargestSize)
	s.Messages += other.Messages
	s.Checks += other.Checks
	s.BetweenOwners += other.BetweenOwners
	s.TotalSize += other.TotalSize
	s.DetectionMessages += other.DetectionMessages
	s.addTransport(other)
}

// addOrdering adds the run that built the pseudo-tree.
func (s *Stats) addOrdering(other Stats) {
	s.OrderingCycles += other.Cycles + other.DetectionCycles
	s.OrderingMessages += other.Messages + other.DetectionMessages
	s.addTransport(other)
}

func (s *Stats) addTransport(other Stats) {
	s.Acknowledgements += other.Acknowledgements
	s.Retransmissions += other.Retransmissions
	s.Lost += other.Lost
	s.Corrupted += other.Corrupted
	s.Exchanges += other.Exchanges
	s.Bytes += other.Bytes
}

// addChecks adds the constraint checks of this process's agents.
func (s *Stats) addChecks(nodes []node) {
	for i := range nodes {
		c := nodes[i].clock()
		s.NCCC, s.ENCCC = max(s.NCCC, c.Checks), max(s.ENCCC, c.Delayed)
		s.Checks += nodes[i].checks
	}
}

// setCycles splits a run's cycles at the last in which the algorithm itself had a message.
func (r *run) setCycles(all, lastUseful int64) {
	if r.stats.Cycles = all; r.algorithm.EndsInSilence && r.running == 0 {
		r.stats.Cycles, r.stats.DetectionCycles = lastUseful, all-lastUseful
	}
}
