package pyexpr

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// resolver gives each name its slot or its built-in, by Python's rules of scope.
type resolver struct {
	program    *Program
	isVariable func(string) bool
	scopes     []map[string]int  // the function's, then a comprehension's each
	imported   map[string]string // local name to "math", or to a name such as "math.sqrt"
}

func resolve(body *node, isVariable func(string) bool) *Program {
	r := &resolver{program: &Program{body: body}, isVariable: isVariable, scopes: []map[string]int{{}}, imported: map[string]string{}}
	r.declareLocals(body)
	r.visit(body)
	var shape []byte
	r.program.Shape = string(fmt.Append(r.describe(shape, body), r.program.slots))
	return r.program
}

// declareLocals finds the names that are assigned anywhere, since they are local everywhere.
func (r *resolver) declareLocals(n *node) {
	switch n.op {
	case opAssign:
		r.declare(n.kids[1:]...)
	case opUpdate, opFor:
		r.declare(n.kids[0])
	case opImport:
		r.imported[n.text] = strings.TrimSuffix("math."+n.value.text(), ".")
	}
	for _, kid := range n.kids {
		r.declareLocals(kid)
	}
}

func (r *resolver) declare(targets ...*node) {
	scope := r.scopes[len(r.scopes)-1]
	for _, n := range targets {
		if _, known := scope[n.text]; n.op == opName && !known {
			scope[n.text] = r.newSlot()
		}
		r.declare(n.kids...)
	}
}

func (r *resolver) newSlot() int {
	r.program.width++
	return r.program.width - 1
}

func (r *resolver) lookUp(name string) (slot int, ok bool) {
	for _, scope := range slices.Backward(r.scopes) {
		if slot, ok = scope[name]; ok {
			break
		}
	}
	return slot, ok
}

// global gives the dotted name of a built-in or of a member of math, or blank if n is neither.
func (r *resolver) global(n *node) string {
	if n.op == opAttribute && n.kids[0].op == opName && r.global(n.kids[0]) == "math" {
		if r.imported[n.kids[0].text] == "" {
			fail(n.line, `math is used without "import math"`)
		}
		return "math." + n.text
	}
	if _, local := r.lookUp(n.text); n.op != opName || local {
		return ""
	}
	if name, ok := r.imported[n.text]; ok {
		return name
	}
	if r.isVariable(n.text) && builtins[n.text].call == nil {
		return ""
	}
	return n.text
}

func (r *resolver) visit(n *node) {
	switch n.op {
	case opName, opAttribute:
		r.visitName(n)
		return
	case opCall:
		r.visitCall(n)
	case opComprehension:
		r.visit(n.kids[1].kids[1]) // the first iterable belongs to the outer scope
		r.scopes = append(r.scopes, map[string]int{})
		for _, clause := range n.kids[1:] {
			if clause.op == opLoop {
				r.declare(clause.kids[0])
			}
		}
		for _, kid := range append([]*node{n.kids[1].kids[0], n.kids[0]}, n.kids[2:]...) {
			r.visit(kid)
		}
		r.scopes = r.scopes[:len(r.scopes)-1]
		return
	case opChoice: // as written, so that the scope is in the order of the text
		r.visit(n.kids[1])
		r.visit(n.kids[0])
		r.visit(n.kids[2])
		return
	}
	for _, kid := range n.kids {
		r.visit(kid)
	}
}

func (r *resolver) visitName(n *node) {
	name := r.global(n)
	if value, ok := mathConstants[name]; ok {
		*n = node{op: opConstant, value: Float(value)}
		return
	}
	slot, known := r.lookUp(n.text)
	switch {
	case n.op == opAttribute:
		fail(n.line, "the attribute .%.40s is not supported", n.text)
	case known:
		n.slot = slot
	case r.isVariable(n.text) && r.imported[n.text] == "":
		n.slot = r.newSlot()
		r.scopes[0][n.text] = n.slot
		r.program.Names, r.program.slots = append(r.program.Names, n.text), append(r.program.slots, n.slot)
	default:
		fail(n.line, "%.40s is not a variable of the problem", n.text)
	}
}

func (r *resolver) visitCall(n *node) {
	callee := n.kids[0]
	n.text, n.kids = r.global(callee), n.kids[1:]
	if n.text == "" && callee.op == opAttribute {
		n.text, n.kids = "."+callee.text, append([]*node{callee.kids[0]}, n.kids...)
	}
	known := builtins[n.text]
	switch {
	case n.text == "":
		fail(n.line, "only built-in functions can be called")
	case known.call == nil:
		fail(n.line, "the function %.40s is not supported; these are: %s", n.text, strings.Join(slices.Sorted(maps.Keys(builtins)), " "))
	case len(n.kids) < known.least || len(n.kids) > known.most:
		fail(n.line, "%s with %d arguments is not supported", n.text, len(n.kids))
	}
	n.call = known.call
}

// describe writes the tree with slots in place of names, and counts its nodes.
func (r *resolver) describe(shape []byte, n *node) []byte {
	r.program.Size++
	switch shape = append(shape, '(', byte(n.op)); n.op {
	case opName:
		shape = fmt.Append(shape, n.slot)
	case opConstant:
		shape = fmt.Appendf(shape, "%d%q", n.value.kind, n.value)
	default:
		shape = append(shape, n.text...)
	}
	for _, kid := range n.kids {
		shape = r.describe(shape, kid)
	}
	return append(shape, ')')
}
