package driver

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// tracer writes a line for each message: the cycle in which it was sent, its two ends, and what it
// says. An end is a variable's name and its agent's number, since messages speak in those numbers.
type tracer struct {
	out   *bufio.Writer
	names []string
}

func newTracer(p *dcop.Problem, out io.Writer) *tracer {
	t := &tracer{out: bufio.NewWriter(out), names: make([]string, len(p.Variables))}
	for v := range t.names {
		name := variableName(p, v)
		if strings.ContainsFunc(name, func(c rune) bool { return c == ' ' || !unicode.IsPrint(c) }) {
			name = strconv.Quote(name)
		}
		t.names[v] = name
	}
	return t
}

func (t *tracer) line(cycle int64, from, to *node, what any) {
	_, err := fmt.Fprintf(t.out, "%d %s#%d -> %s#%d %v\n", cycle, t.names[from.variable()], from.number, t.names[to.variable()], to.number, what)
	if err != nil {
		from.run.fail(fmt.Errorf("writing the trace: %w", err))
	}
}
