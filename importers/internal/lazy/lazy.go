// Package lazy puts off set-up until its first use, so that commands which read no problem file
// do not pay for it when they start.
package lazy

import (
	"regexp"
	"sync"
)

// Pattern compiles a regular expression when it is first asked for.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
