package pydcop

import (
	"math"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/lazy"
	"github.com/pipeplan/pipeplan/importers/internal/pyexpr"
)

// pyDCOP reads YAML 1.1, in which "on" is a boolean, 010 is octal, 8:30 is 510, and 1e3 is a string.
var (
	yamlTrue  = lazy.Pattern(`^(yes|Yes|YES|true|True|TRUE|on|On|ON)$`)
	yamlFalse = lazy.Pattern(`^(no|No|NO|false|False|FALSE|off|Off|OFF)$`)
	yamlInt   = lazy.Pattern(`^[-+]?(0b[01_]+|0[0-7_]*|[1-9][0-9_]*(:[0-5]?[0-9])*|0x[0-9a-fA-F_]+)$`)
	yamlFloat = lazy.Pattern(`^([-+]?[0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][-+][0-9]+)?$`)
	yamlInf   = lazy.Pattern(`^[-+]?\.(inf|Inf|INF)$`)
)

// scalar gives the Python value that pyDCOP sees.
func (t *tree) scalar(n *node, what string) pyexpr.Value {
	text := t.text(n, what)
	digits := strings.ReplaceAll(text, "_", "")
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil && n.style == plain && (text[0] > '0' || text == "0") {
		return pyexpr.Int(whole) // the common case, without the patterns
	}
	switch {
	case n.style == quoted, n.style == literal:
	case yamlInf().MatchString(text):
		return pyexpr.Float(t.Number(what, strings.Replace(text, ".", "", 1)))
	case yamlFloat().MatchString(text), n.style == taggedFloat:
		return pyexpr.Float(t.Number(what, digits))
	case yamlInt().MatchString(text):
		return t.integer(digits, what)
	case yamlTrue().MatchString(text), yamlFalse().MatchString(text):
		return pyexpr.Bool(yamlTrue().MatchString(text))
	case n.kind == nullKind:
		t.Fail("%s is empty or null", what)
	}
	return pyexpr.String(text)
}

func (t *tree) integer(digits, what string) pyexpr.Value {
	first, sixtieths, _ := strings.Cut(digits, ":")
	n, err := strconv.ParseInt(first, 0, 64)
	if err != nil || sixtieths != "" && (len(digits) > 20 || n > math.MaxInt32 || n < math.MinInt32) {
		return pyexpr.Float(t.Number(what, digits))
	}
	for part := range strings.FieldsFuncSeq(sixtieths, func(r rune) bool { return r == ':' }) {
		units, _ := strconv.ParseInt(part, 10, 64)
		if first[0] == '-' {
			units = -units
		}
		n = 60*n + units
	}
	return pyexpr.Int(n)
}
