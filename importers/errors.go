package importers

import "errors"

// ErrInput marks an error that is the input's fault and not the program's. Test for it with [errors.Is].
var ErrInput = errors.New("bad input")
