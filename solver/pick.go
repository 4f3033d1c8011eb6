package solver

import (
	"cmp"
	"context"
	"fmt"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
)

// Where one algorithm gives way to the next. They come from runs on the generators' families;
// docs/choosing.md gives the rules in words.
const (
	quickWork    = 1 << 22 // additions in which DPOP ends before any search could pay
	patientWork  = 1 << 32 // additions worth waiting for, where search would take longer
	sparseWork   = 1 << 24 // H-DPOP's, which each cost several of DPOP's
	shallowBits  = 40      // log2 of the assignments on a branch that NCBB soon exhausts
	hopelessBits = 256     // and of those past which only luck gives a proof
	mostMediated = 1000    // variables; past it, what APO's mediators gather costs more than it saves
	luckyCycles  = 2_000_000
	cachedBounds = "100000"

	bytesPerEntry = 8
)

// choice is what to run, and why.
type choice struct {
	Options
	reason    string
	scout     bool // local search runs first, so that a run that is cut short has a good assignment
	mayThrash bool // if it does not end soon, DBA gets a turn
	hopeful   bool // a proof is unlikely, so the algorithm gets only luckyCycles
}

// pick chooses a complete algorithm by the shape of a well-formed problem. An order or a
// structure that the options ask for is kept, and counts towards the shape.
func pick(ctx context.Context, p *dcop.Problem, options Options) choice {
	hard := driver.IsHard(p)
	s := measure(ctx, p, options, !hard)
	memory := float64(cmp.Or(options.MemoryLimit, driver.DefaultMemoryLimit))
	fits := s.entries*bytesPerEntry <= 0.9*memory
	ordered := options.Order != "" || options.Priority != nil

	c := choice{Options: options, scout: true}
	onTree := func(algorithm string) {
		if c.Algorithm = algorithm; !ordered {
			c.Priority = s.ranking
		}
	}
	onChain := func(algorithm string) {
		if c.Algorithm = algorithm; !ordered {
			c.Order = "connected"
		}
	}
	tables := fmt.Sprintf("its tables hold %.3g entries in all, on a tree of width %d", s.entries, s.width)
	tooWide := fmt.Sprintf("dpop's tables would hold %.3g entries", s.entries)
	if s.entries >= beyondCounting {
		tooWide = "the tree is far too wide for dpop"
	}
	switch {
	case fits && s.work <= max(quickWork, 1000*float64(len(p.Variables))):
		onTree("dpop")
		c.reason, c.scout = tables, false
	case hard:
		if c.Algorithm = "apo"; len(p.Variables) > mostMediated {
			onChain("scbj")
			c.Variants = map[string]string{"ranking": "given", "nogoods": "on"}
			c.mayThrash = c.MaxCycles == 0
		}
		c.reason, c.scout = "every cost is zero or forbidden, and "+tooWide, false
	case s.allowedWork <= min(sparseWork, s.work/16, memory/64):
		onTree("h-dpop")
		c.reason = fmt.Sprintf("hard constraints leave about %.2g%% of the entries in dpop's tables", 100*s.allowedWork/s.work)
	case fits && s.work <= 16*quickWork:
		onTree("dpop")
		c.reason = tables
	case s.branchBits <= shallowBits && s.width+1 >= s.depth*3/4 && !s.mostlyFree:
		onTree("ncbb")
		c.reason = fmt.Sprintf("the problem is dense and only %d variables deep, and %s", s.depth, tooWide)
	case fits && s.work <= patientWork:
		onTree("dpop")
		c.reason = tables
	case s.mostlyFree || s.branchBits > hopelessBits:
		onChain("sbb")
		c.reason = tooWide + ", and branch and bound improves its assignment as it goes"
	default:
		onTree("bnb-adopt")
		c.Variants = map[string]string{"cache": cachedBounds}
		c.reason = fmt.Sprintf("%s, and a tree %d variables deep lets it search branches apart", tooWide, s.depth)
	}
	if c.hopeful = c.scout && c.Algorithm == "sbb" && s.branchBits > hopelessBits && c.MaxCycles == 0; c.hopeful {
		c.reason = "the problem is too large for a proof to be likely, so it only follows local search for a while"
	}
	return c
}
