package model

import (
	"context"
	"errors"

	"github.com/pipeplan/pipeplan/domain"
)

// Plan plans a week. When ctx ends or the time limit passes, it returns the best plan so far.
func Plan(ctx context.Context, network *domain.Network, options Options) (*Result, error) {
	return nil, errors.New("model: planning is not built yet")
}
