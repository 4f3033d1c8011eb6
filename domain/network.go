package domain

import "math"

// Sea stands for the far end of a pier, where a base's or a tank's index is expected.
const Sea = -1

// occupationTolerance absorbs the rounding in a sum of loads.
const occupationTolerance = 1e-12

// Network is a valid scenario restated in whole lots, with indexes in place of names.
// Bases and products are numbered as in the scenario. Treat it as read-only.
type Network struct {
	Scenario *Scenario
	Owner    string // whose view this is; blank for the whole network
	Weights  Weights
	Links    []Link // the pipelines, then the piers
	Lanes    []Lane // by link, then by product
	Tanks    []Tank // one for each balances row, in order, then those that lanes imply
}

// Link is a pipeline or a pier.
type Link struct {
	Name, Owner  string
	From, To     int     // bases; From is Sea for a pier
	Availability float64 // share of the horizon
	Hours        float64 // pumping hours available
	First, End   int     // its lanes are Lanes[First:End]
	Foreign      bool    // another company's: only its ends and the volumes at our bases are known
}

// Lane is one product on one link. Pairs of figures are forward, then reverse.
type Lane struct {
	Link, Product int
	From, To      int        // tanks; From is Sea on a pier
	Rate          [2]float64 // m³/h
	Tariff        [2]float64 // money per m³
	Cost          [2]float64 // money per lot
	Load          [2]float64 // occupation per lot; 0 where the direction is closed
	Physical      Range      // the lots that fit in the link's whole week
	Allowed       Range      // Physical, narrowed by the nomination
	nomination    int        // row of Scenario.Nominations, or -1
}

// Tank is one product at one base.
type Tank struct {
	Base, Product      int
	Balance            int     // row of Scenario.Balances, or -1 where product may only pass through
	idle               float64 // closing stock if nothing moves, m³
	MinStock, MaxStock float64 // the band, m³
	Band               Range   // net inflows, in lots, that end in the band
	Physical           Range   // net inflows that end between empty and full, widened to hold Band
	Foreign            bool    // another company's: nothing is known of it, and it costs nothing here
}

// Network validates the scenario and restates it in lots. The error is of type [Faults].
func (s *Scenario) Network() (*Network, error) { return s.NetworkOf("") }

// NetworkOf is one company's view of the network: its own tanks and links, and a foreign
// stand-in for each that touches them. Other companies' rows need not be in the scenario, and
// are left out if they are. A blank owner gives the whole network.
func (s *Scenario) NetworkOf(owner string) (*Network, error) {
	if faults := s.checkTables(); len(faults) > 0 {
		return nil, faults
	}
	n := build(s, owner)
	if faults := n.checkLots(); len(faults) > 0 {
		return nil, faults
	}
	n.Weights = n.weights()
	return n, nil
}

// TransportCost is what moving a signed number of lots costs.
func (l *Lane) TransportCost(lots int) float64 {
	return math.Abs(float64(lots)) * l.Cost[direction(lots)]
}

// Occupation is the share of the link's hours that a signed number of lots takes.
func (l *Lane) Occupation(lots int) float64 {
	return math.Abs(float64(lots)) * l.Load[direction(lots)]
}

func direction(lots int) int {
	if lots < 0 {
		return 1
	}
	return 0
}

// excess is how far an occupation is above a limit, rounding apart.
func excess(occupation, limit float64) float64 {
	if occupation <= limit+occupationTolerance {
		return 0
	}
	return occupation - limit
}
