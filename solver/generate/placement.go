package generate

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// PlacementOptions describe the H-DPOP paper's problem: its "7*9" is 7 servers and 9 services.
type PlacementOptions struct {
	Servers    int     // the variables
	Services   int     // their values
	Density    float64 // the share of the pairs of servers that have a utility
	MaxUtility int     // each pair of services there earns a random whole number from 1 to this
	Seed       uint64
}

// Placement makes a problem in which each server runs one service, no two run the same, and the
// utility is maximised. The hard constraints join all servers, so DPOP's tables are as large as
// they can be, and nearly all of their entries are forbidden.
func Placement(o PlacementOptions) (*dcop.Problem, error) {
	if err := firstError(checkCount("servers", o.Servers, 1, maxValues), checkCount("services", o.Services, 1, maxValues),
		checkShare("density", o.Density), checkCount("the highest utility", o.MaxUtility, 1, maxCost), checkSize(2*pairs(o.Servers), o.Services)); err != nil {
		return nil, err
	}
	random := newRandom(o.Seed)
	p := newProblem(fmt.Sprintf("placement-%dx%d-seed%d", o.Servers, o.Services, o.Seed), o.Servers, o.Services, 0)
	p.Maximize, p.Scored = true, true
	for _, e := range randomGraph(random, apart(o.Servers), shareOf(o.Density, pairs(o.Servers)), false) {
		addTable(p, e, randomCosts(random, o.Services*o.Services, o.MaxUtility))
	}
	for u := range o.Servers {
		for v := u + 1; v < o.Servers; v++ {
			addConflict(p, edge{u, v}, -forbidden)
		}
	}
	return p, nil
}
