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
