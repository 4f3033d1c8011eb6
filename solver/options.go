package solver

import (
	"context"
	"io"
)

// Options say how to solve a problem. The zero value picks an algorithm by the problem's shape,
// and runs it in the simulator to the proven optimum.
type Options struct {
	Algorithm string            // a name from [Algorithms]; blank picks one
	Variants  map[string]string // the algorithm's own options
	Seed      uint64

	Order     string // how variables are ranked: one of [Orders]; blank leaves it to the algorithm
	Priority  []int  // every variable, highest first; overrides Order, and is kept along every branch of the tree
	Structure string // "tree", the default, or "chain"

	ErrorBound  float64 // stop once the assignment is proven within this much of the optimum
	RelativeGap float64 // or within this share of its own objective
	Threshold   float64 // a proven lower bound on a minimised objective, or 0 for none; ADOPT's root starts from it
	MaxCycles   int64   // 0 for no limit
	MemoryLimit int64   // bytes for tables and stored nogoods; 0 for 1 GiB

	Goroutines bool      // run agents on goroutines, not in the simulator, so without Delay, Loss, Corrupt or Peers
	Delay      int       // most cycles by which a message is held back
	Loss       float64   // share of messages lost
	Corrupt    float64   // share of messages damaged
	Trace      io.Writer // receives one line for each message

	// Peers, with Hosts, makes this process one of several. All call [Solve] with the same
	// variables, scopes and options, each with the costs that its own variables evaluate: a
	// constraint is evaluated by its variable of lowest priority.
	Peers Peers
	Hosts []int // for each variable, the process that runs it
}

// Peers joins the processes of one run, which move in lockstep. One that keeps a record for people
// may add a method Explain(to int, words []string), and is then told what the next batch holds.
type Peers interface {
	// Self is this process's number, from 0, and Count is how many there are.
	Self() int
	Count() int
	// Exchange sends out[p] to each other process p, and returns what each sent in its own
	// matching call. Nothing is lost, repeated or reordered. The caller may reuse out at once,
	// and may read the result until the next call. The context never ends, since processes tell each
	// other of that, so Exchange must itself give up on a process that has gone.
	Exchange(ctx context.Context, out [][]byte) ([][]byte, error)
}

// Status is what a run established.
type Status string

// The statuses of a run.
const (
	Optimal    Status = "optimal"    // no assignment is better
	Satisfied  Status = "satisfied"  // every cost is zero or forbidden, and nothing forbidden is used
	Infeasible Status = "infeasible" // every assignment is forbidden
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
