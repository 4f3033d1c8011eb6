package solver

// Status is what a run established.
type Status string

// The statuses of a run.
const (
	Optimal    Status = "optimal"    // no assignment is better
	Satisfied  Status = "satisfied"  // every cost is zero or forbidden, and nothing forbidden is used
	Infeasible Status = "infeasible" // every assignment is forbidden, or no better than the problem's limit
	Feasible   Status = "feasible"   // an allowed assignment, not proven best
	Unknown    Status = "unknown"    // no allowed assignment was found, and none was ruled out
)

// Result is the outcome of a run. With several processes, each gets the same one.
type Result struct {
	Status     Status
	Assignment []int   // by variable; nil unless an allowed one was found
	Objective  float64 // of Assignment, in the problem's own sense
	Bound      float64 // no allowed assignment is better than this; infinite where nothing is proven
	Stopped    string  // why the run ended before the algorithm did, in words; blank otherwise
	Stats      Stats

	Picked  string // why the algorithm was picked; blank if it was named
	FoundBy string // the local search that ran before a picked algorithm, if Assignment is its work

	// LocalOptimum is k when a local search in one process converged: Assignment is then at least as
	// good as one that no k variables can improve. Otherwise it is 0.
	LocalOptimum int
	Guarantee    *Guarantee // what follows from that; nil where nothing does
}

// Stats count a run's work.
type Stats struct {
	Algorithm string `json:"algorithm"`
	Cycles    int64  `json:"cycles"`
	Messages  int64  `json:"messages"`
	NCCC      int64  `json:"nccc"` // non-concurrent constraint checks

	ENCCC         int64 `json:"enccc,omitempty"`                   // NCCC with each cycle of delay worth one check; 0 without delay or faults
	Checks        int64 `json:"checks,omitempty"`                  // constraint checks by all agents together
	BetweenOwners int64 `json:"messages_between_owners,omitempty"` // those of Messages whose two variables have different agents
	TotalSize     int64 `json:"total_message_size,omitempty"`      // in entries, of messages that carry tables
	LargestSize   int64 `json:"largest_message_size,omitempty"`
	Depth         int64 `json:"depth,omitempty"` // variables on the longest branch of the pseudo-tree or chain

	// The work of the layers around the algorithm, none of which is in the figures above.
	OrderingCycles    int64 `json:"ordering_cycles,omitempty"` // to build the decentralised order
	OrderingMessages  int64 `json:"ordering_messages,omitempty"`
	DetectionCycles   int64 `json:"detection_cycles,omitempty"` // to detect that the search has ended
	DetectionMessages int64 `json:"detection_messages,omitempty"`
	Acknowledgements  int64 `json:"acknowledgements,omitempty"` // on a faulty network
	Retransmissions   int64 `json:"retransmissions,omitempty"`
	Lost              int64 `json:"lost,omitempty"`
	Corrupted         int64 `json:"corrupted,omitempty"`
	Exchanges         int64 `json:"exchanges,omitempty"` // between processes
	Bytes             int64 `json:"bytes,omitempty"`     // that all processes sent in them
}
