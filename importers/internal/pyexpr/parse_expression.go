package pyexpr

// levels lists the binary operators, loosest first.
var levels = [][]string{{"|"}, {"^"}, {"&"}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "//", "%"}}

var namedConstants = map[string]Value{"True": Bool(true), "False": Bool(false), "None": {kind: kindNone}}

func (p *parser) expressions() *node { return p.tuple(p.expression) }

// tuple reads one item, or several with commas and no brackets.
func (p *parser) tuple(item func() *node) *node {
	first := item()
	if !p.at(",") {
		return first
	}
	n := &node{op: opDisplay, text: "tuple", line: first.line, kids: []*node{first}}
	for p.accept(",") && !p.at(newline, ";", "=", ":", "in", "]") {
		n.kids = append(n.kids, item())
	}
	return n
}

func (p *parser) expression() *node {
	defer p.deeper()()
	return p.choice()
}

// choice does not count as nesting, since generated files chain hundreds of them.
func (p *parser) choice() *node {
	then := p.disjunction()
	if !p.accept("if") {
		return then
	}
	condition := p.disjunction()
	p.expect("else")
	return p.node(opChoice, condition, then, p.choice())
}

func (p *parser) disjunction() *node {
	n := p.conjunction()
	for p.accept("or") {
		n = p.node(opOr, n, p.conjunction())
	}
	return n
}

func (p *parser) conjunction() *node {
	n := p.negation()
	for p.accept("and") {
		n = p.node(opAnd, n, p.negation())
	}
	return n
}

func (p *parser) negation() *node {
	if !p.at("not") {
		return p.comparison()
	}
	defer p.deeper()()
	return p.operator(opUnary, nil, p.negation)
}

// operator reads an operator and what is to its right.
func (p *parser) operator(op op, left *node, right func() *node) *node {
	n := p.node(op)
	if n.text = p.next().text; left != nil {
		n.kids = append(n.kids, left)
	}
	n.kids = append(n.kids, right())
	return n
}

func (p *parser) comparison() *node {
	n := p.node(opCompare, p.binary(0))
	for p.at("<", ">", "<=", ">=", "==", "!=", "in", "not", "is") {
		link := p.node(opLink)
		if link.text = p.next().text; link.text == "not" {
			p.expect("in")
			link.text = "not in"
		} else if link.text == "is" && p.accept("not") {
			link.text = "is not"
		}
		if link.text[:min(2, len(link.text))] == "is" && !p.at("None", "True", "False") {
			fail(link.line, `"is" is supported only before None, True or False`)
		}
		link.kids = []*node{p.binary(0)}
		n.kids = append(n.kids, link)
	}
	if len(n.kids) == 1 {
		return n.kids[0]
	}
	return n
}

func (p *parser) binary(level int) *node {
	if level == len(levels) {
		return p.unary()
	}
	n := p.binary(level + 1)
	for p.at(levels[level]...) {
		n = p.operator(opBinary, n, func() *node { return p.binary(level + 1) })
	}
	return n
}

func (p *parser) unary() *node {
	if p.at("-", "+", "~") {
		defer p.deeper()()
		return p.operator(opUnary, nil, p.unary)
	}
	n := p.postfix()
	if p.at("**") {
		defer p.deeper()()
		return p.operator(opBinary, n, p.unary)
	}
	return n
}

func (p *parser) postfix() *node {
	for n := p.atom(); ; {
		switch {
		case p.accept("."):
			n = p.node(opAttribute, n)
			n.text = p.name()
		case p.accept("["):
			if !p.at(":") {
				n = p.node(opIndex, n, p.expressions())
			}
			if p.at(":") {
				fail(n.line, "slices are not supported")
			}
			p.expect("]")
		case p.accept("("):
			arguments := p.display("tuple", ")")
			if n = p.node(opCall, n, arguments); arguments.op == opDisplay {
				n.kids = append(n.kids[:1], arguments.kids...)
			}
		default:
			return n
		}
	}
}

func (p *parser) atom() *node {
	n := p.node(opConstant)
	switch {
	case p.tokens[0].kind == literal:
		n.value = p.next().value
	case p.at("True", "False", "None"):
		n.value = namedConstants[p.next().text]
	case p.accept("("):
		if n = p.display("tuple", ")"); n.op == opDisplay && len(n.kids) == 1 && n.slot == 0 {
			return n.kids[0]
		}
	case p.accept("["):
		return p.display("list", "]")
	case p.accept("{"):
		return p.display("dict", "}")
	default:
		n.op, n.text = opName, p.name()
	}
	return n
}

// display reads items or a comprehension, up to the closing bracket. Its slot counts the commas.
func (p *parser) display(kind, closing string) *node {
	n := p.node(opDisplay)
	for n.text = kind; !p.accept(closing); n.slot++ {
		if p.at("*", "**") {
			fail(n.line, "unpacking with * is not supported")
		}
		if n.kids = append(n.kids, p.expression()); kind == "dict" && len(n.kids) == 1 && !p.at(":") {
			n.text = "set"
		}
		if n.text == "dict" {
			p.expect(":")
			n.kids = append(n.kids, p.expression())
		}
		if p.at("=") {
			fail(n.line, "keyword arguments, such as %.40s=, are not supported", n.kids[len(n.kids)-1].text)
		}
		if n.slot == 0 && p.at("for") {
			return p.comprehension(n, closing)
		}
		if !p.accept(",") {
			p.expect(closing)
			break
		}
	}
	return n
}

func (p *parser) comprehension(item *node, closing string) *node {
	if item.text == "tuple" {
		item.text = "stream"
	}
	n := p.node(opComprehension, item)
	for !p.accept(closing) {
		defer p.deeper()()
		if p.accept("if") {
			n.kids = append(n.kids, p.node(opFilter, p.disjunction()))
		} else {
			p.expect("for")
			n.kids = append(n.kids, p.node(opLoop, p.loopTarget(), p.disjunction()))
		}
	}
	return n
}
