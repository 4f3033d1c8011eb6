package main

import (
	"errors"
	"fmt"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/solver"
)

// The exit statuses, which scripts rely on.
const (
	exitDone         = 0
	exitFailed       = 1
	exitBadInput     = 2 // or bad usage
	exitBrokenLimits = 3
)

var (
	errOutsideLimits = errors.New("--strict: a tank ends outside its band, or a link is over the occupation limit")
	errInterrupted   = errors.New("interrupted")
)

// exitError is an error that chooses the exit status. With a nil cause it prints nothing.
type exitError struct {
	status int
	cause  error
}

func (e *exitError) Error() string {
	if e.cause == nil {
		return ""
	}
	return e.cause.Error()
}

func (e *exitError) Unwrap() error { return e.cause }

// exitWith ends a command with the given status. cause is nil where the command has said why.
func exitWith(status int, cause error) error { return &exitError{status, cause} }

// usageErrorf is a mistake on the command line.
func usageErrorf(format string, args ...any) error {
	return exitWith(exitBadInput, fmt.Errorf(format, args...))
}

func exitStatus(err error) int {
	var (
		chosen *exitError
		option *model.OptionError
		faults domain.Faults
	)
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, &chosen):
		return chosen.status
	case errors.As(err, &option), errors.As(err, &faults), errors.Is(err, importers.ErrInput), errors.Is(err, solver.ErrRefused):
		return exitBadInput
	}
	return exitFailed
}

// finish says what went wrong, if anything, and gives the exit status.
func finish(err error) int {
	if err != nil && err.Error() != "" {
		logger.Error().Msg(err.Error())
	}
	return exitStatus(err)
}
