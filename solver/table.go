package solver

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/abt"
	"github.com/pipeplan/pipeplan/solver/internal/adopt"
	"github.com/pipeplan/pipeplan/solver/internal/adoptng"
	"github.com/pipeplan/pipeplan/solver/internal/afb"
	"github.com/pipeplan/pipeplan/solver/internal/apo"
	"github.com/pipeplan/pipeplan/solver/internal/awc"
	"github.com/pipeplan/pipeplan/solver/internal/bnbadopt"
	"github.com/pipeplan/pipeplan/solver/internal/dba"
	"github.com/pipeplan/pipeplan/solver/internal/delegation"
	"github.com/pipeplan/pipeplan/solver/internal/dpop"
	"github.com/pipeplan/pipeplan/solver/internal/localsearch"
	"github.com/pipeplan/pipeplan/solver/internal/ncbb"
	"github.com/pipeplan/pipeplan/solver/internal/sbb"
)

// table holds every algorithm. The conformance test covers whatever is listed here.
var table = slices.Concat(
	sbb.Algorithms,
	adopt.Algorithms,
	bnbadopt.Algorithms,
	adoptng.Algorithms,
	ncbb.Algorithms,
	afb.Algorithms,
	dpop.Algorithms,
	localsearch.Algorithms,
	abt.Algorithms,
	delegation.Algorithms,
	awc.Algorithms,
	apo.Algorithms,
	dba.Algorithms,
)
