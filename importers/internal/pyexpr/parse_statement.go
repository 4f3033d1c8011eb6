package pyexpr

import (
	"slices"
	"strings"
)

var (
	keywords    = strings.Fields("False None True and as break continue elif else for from if import in is not or pass return while")
	unsupported = strings.Fields("assert async await class def del except finally global lambda nonlocal raise try with yield :=")
	updates     = strings.Fields("+= -= *= /= //= %= **= &= |= ^= <<= >>=")
)

type parser struct {
	tokens  []token // the last is end, which is never consumed
	depth   int
	loops   int
	returns bool
}

// parse gives a block. A lone expression returns its value, as it does in pyDCOP.
func parse(tokens []token) *node {
	p := &parser{tokens: tokens}
	body := p.node(opBlock)
	for !p.at(end) {
		body.kids = append(body.kids, p.statement())
	}
	if p.returns {
		return body
	}
	if len(body.kids) != 1 || body.kids[0].op != opEvaluate {
		fail(1, "this is not one expression, so it needs a return")
	}
	body.kids[0].op = opReturn
	return body.kids[0]
}

func (p *parser) at(texts ...string) bool {
	return p.tokens[0].kind != literal && slices.Contains(texts, p.tokens[0].text)
}

func (p *parser) next() token {
	t := p.tokens[0]
	if len(p.tokens) > 1 {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(text)
	}
}

func (p *parser) unexpected(wanted string) {
	t := p.tokens[0]
	if p.at(unsupported...) {
		fail(t.line, "%s is not supported", t.text)
	}
	fail(t.line, "invalid Python: expected %s, found %.40s", wanted, t.text)
}

func (p *parser) node(op op, kids ...*node) *node {
	return &node{op: op, line: p.tokens[0].line, kids: kids}
}

// deeper counts one level of nesting, and returns what undoes it.
func (p *parser) deeper() func() {
	if p.depth++; p.depth > maxNesting {
		fail(p.tokens[0].line, "the expression is nested more than %d deep, which is the limit", maxNesting)
	}
	return func() { p.depth-- }
}

func (p *parser) name() string {
	if t := p.tokens[0]; t.kind != word || leadingName(t.text) == "" || p.at(keywords...) || p.at(unsupported...) {
		p.unexpected("a name or a value")
	}
	return p.next().text
}

func (p *parser) statement() *node {
	defer p.deeper()()
	switch {
	case p.accept("if"):
		return p.conditional()
	case p.accept("while"):
		return p.node(opWhile, p.expression(), p.loopBody())
	case p.accept("for"):
		return p.node(opFor, p.loopTarget(), p.expressions(), p.loopBody())
	}
	return p.line()
}

func (p *parser) conditional() *node {
	n := p.node(opIf, p.expression(), p.block())
	if p.accept("elif") {
		n.kids = append(n.kids, p.conditional())
	} else if p.accept("else") {
		n.kids = append(n.kids, p.block())
	}
	return n
}

func (p *parser) block() *node {
	if p.expect(":"); !p.accept(newline) {
		return p.line()
	}
	block := p.node(opBlock)
	for p.expect(indent); !p.accept(dedent); {
		block.kids = append(block.kids, p.statement())
	}
	return block
}

func (p *parser) loopBody() *node {
	p.loops++
	body := p.block()
	if p.loops--; p.at("else") {
		fail(p.tokens[0].line, "else after a loop is not supported")
	}
	return body
}

// loopTarget reads what stands between "for" and "in", and the "in".
func (p *parser) loopTarget() *node {
	target := p.tuple(p.postfix)
	p.expect("in")
	return checkTarget(target)
}

func checkTarget(n *node) *node {
	if n.op == opDisplay && (n.text == "tuple" || n.text == "list") {
		for _, kid := range n.kids {
			checkTarget(kid)
		}
	} else if n.op != opName {
		fail(n.line, "assignment to anything but names is not supported")
	}
	return n
}

func (p *parser) line() *node {
	block := p.node(opBlock, p.simpleStatement())
	for p.accept(";") && !p.at(newline) {
		block.kids = append(block.kids, p.simpleStatement())
	}
	if p.expect(newline); len(block.kids) == 1 {
		return block.kids[0]
	}
	return block
}

func (p *parser) simpleStatement() *node {
	switch {
	case p.at("import", "from"):
		return p.imports()
	case p.accept("pass"):
		return p.node(opBlock)
	case p.loops > 0 && p.accept("break"):
		return p.node(opBreak)
	case p.loops > 0 && p.accept("continue"):
		return p.node(opContinue)
	case p.accept("return"):
		p.returns = true
		return p.node(opReturn, p.expressions())
	}
	value := p.expressions()
	if p.at(updates...) && checkTarget(value).op == opName {
		operator := strings.TrimSuffix(p.next().text, "=")
		return &node{op: opUpdate, text: operator, line: value.line, kids: []*node{value, p.expressions()}}
	}
	var targets []*node
	for p.accept("=") {
		targets, value = append(targets, checkTarget(value)), p.expressions()
	}
	if targets == nil {
		return p.node(opEvaluate, value)
	}
	return p.node(opAssign, append([]*node{value}, targets...)...)
}

func (p *parser) imports() *node {
	block, from := p.node(opBlock), p.next().text == "from"
	for more := true; more; more = p.accept(",") {
		n, member := p.node(opImport), ""
		if !from || len(block.kids) == 0 {
			if n.text = p.name(); n.text != "math" {
				fail(n.line, "importing %.40s is not supported; only math is", n.text)
			}
			if from {
				p.expect("import")
			}
		}
		if from {
			member = p.name()
			n.text = member
		}
		if p.accept("as") {
			n.text = p.name()
		}
		n.value = String(member)
		block.kids = append(block.kids, n)
	}
	return block
}
