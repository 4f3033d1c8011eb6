package bnbadopt

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// Algorithms are this package's lines of the solver's table.
var Algorithms []agent.Algorithm
