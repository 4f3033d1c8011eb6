// Package pyexpr runs the part of Python that pyDCOP's cost functions use.
//
// A program is an expression, or the body of a function. It is parsed once into a tree, with its
// names resolved to slots. Whatever runs gives what CPython 3.11 gives: integers do not overflow,
// booleans are numbers, floats are added left to right with no fused operations, and round goes
// to even. Anything else is refused by name. Values cannot be changed in place, nothing outside
// the program can be reached, and every run is limited in steps.
package pyexpr

import (
	"fmt"
	"strings"
)

// The limits on a program. docs/problems.md lists them.
const (
	maxSource  = 200_000 // bytes
	maxNesting = 200
	maxSteps   = 100_000 // in one run
	maxBits    = 1024    // in an integer; a float holds no more
)

// Error is a fault in a program, or in one run of it.
type Error struct {
	Line  int // of the source, from 1; 0 in a run
	Cause string
}

func (e *Error) Error() string { return e.Cause }

// fail unwinds to the exported function that was called.
func fail(line int, format string, args ...any) {
	panic(&Error{line, fmt.Sprintf(format, args...)})
}

func catch(err *error) {
	switch thrown := recover().(type) {
	case nil:
	case *Error:
		*err = thrown
	default:
		panic(thrown)
	}
}

// Program is compiled source. It is safe to run from several goroutines.
type Program struct {
	Names []string // the variables that it reads, in order of appearance
	Shape string   // equal for programs that differ only in Names
	Size  int      // nodes in its tree

	body  *node
	slots []int // of Names
	width int   // slots in all
}

// Compile parses source. isVariable says which names are the problem's; any other name must be
// assigned in the program, or be a supported built-in.
func Compile(source string, isVariable func(name string) bool) (p *Program, err error) {
	defer catch(&err)
	if len(source) > maxSource {
		fail(1, "the expression is longer than %d characters, which is the limit", maxSource)
	}
	body := parse(scan(strings.TrimLeft(source, " \t")))
	return resolve(body, isVariable), nil
}

// Run gives the program's result as a cost, with one value for each of Names, and the steps taken.
func (p *Program) Run(values []Value) (cost float64, steps int, err error) {
	result, steps, err := p.run(values)
	if err != nil {
		return 0, steps, err
	}
	defer catch(&err)
	if !result.isNumber() {
		fail(0, "the result is %s, not a number", result.kind.noun())
	}
	return result.toFloat(), steps, nil
}

func (p *Program) run(values []Value) (result Value, steps int, err error) {
	defer catch(&err)
	m := machine{slots: make([]Value, p.width)}
	for i, slot := range p.slots {
		m.slots[slot] = values[i]
	}
	if m.execute(p.body) != returned {
		fail(0, "the function ends without a return")
	}
	return m.result, m.steps, nil
}

// node is a part of a program. The comments on the ops say what its kids are.
type node struct {
	op    op
	text  string // the operator, or the name
	line  int
	kids  []*node
	value Value
	slot  int
	call  builtin
}

type op uint8

const (
	opConstant      op = iota
	opName             // a slot
	opUnary            // operand
	opBinary           // left, right
	opAnd              // left, right
	opOr               // left, right
	opCompare          // first operand, then an opLink for each comparison
	opLink             // right operand
	opChoice           // condition, then, else
	opDisplay          // items; text is "list", "tuple", "set", "dict" (keys and values) or "stream"
	opComprehension    // an opDisplay of what each pass adds, then opLoop and opFilter clauses
	opLoop             // target, iterable
	opFilter           // condition
	opIndex            // container, index
	opAttribute        // object
	opCall             // function, arguments; once resolved, only the arguments

	opBlock    // statements
	opAssign   // value, targets
	opUpdate   // name, value
	opIf       // condition, block, and maybe an else block
	opWhile    // condition, block
	opFor      // target, iterable, block
	opReturn   // value
	opEvaluate // an expression used as a statement
	opImport   // text is the local name, and value the name in the math module, or blank for the module
	opBreak
	opContinue
)
