package importers

import "errors"

// ErrInput marks an error that is the input's fault and not the program's. Test for it with [errors.Is].
var ErrInput = errors.New("bad input")

// badInput is an [ErrInput] that adds nothing to its cause's message.
type badInput struct{ error }

func (e badInput) Unwrap() []error { return []error{ErrInput, e.error} }
