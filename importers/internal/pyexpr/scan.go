package pyexpr

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/pipeplan/pipeplan/importers/internal/lazy"
)

type tokenKind uint8

const (
	word     tokenKind = iota // a name, a keyword or an operator
	literal                   // a number or a string
	boundary                  // one of the four below
)

const (
	newline = "the end of the line"
	indent  = "an indented line"
	dedent  = "the end of the block"
	end     = "the end"
)

type token struct {
	kind  tokenKind
	text  string
	value Value
	line  int
}

var (
	numberPattern   = lazy.Pattern(`^(0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+|(\d(_?\d)*(\.(\d(_?\d)*)?)?|\.\d(_?\d)*)([eE][-+]?\d(_?\d)*)?)`)
	operatorPattern = lazy.Pattern(`^(:=|(\*\*|//|<<|>>|[-+*/%&|^<>=!])=?|[~()\[\]{},:;.])`)
)

type scanner struct {
	rest    string
	line    int
	depth   int // of brackets, inside which lines and indentation do not count
	indents []string
	tokens  []token
}

func scan(source string) []token {
	s := &scanner{rest: source, line: 1, indents: []string{""}}
	for s.startLine(); s.rest != ""; {
		switch c := s.rest[0]; {
		case c == ' ' || c == '\t':
			s.rest = s.rest[1:]
		case c == '#':
			s.rest = s.rest[strings.IndexByte(s.rest+"\n", '\n'):]
		case strings.HasPrefix(s.rest, "\\\n"):
			s.rest, s.line = s.rest[2:], s.line+1
		case c == '\n':
			s.endLine()
			if s.rest, s.line = s.rest[1:], s.line+1; s.depth == 0 {
				s.startLine()
			}
		case c == '\'' || c == '"':
			s.quoted()
		default:
			s.plain()
		}
	}
	if s.depth > 0 {
		fail(s.line, "a bracket is never closed")
	}
	s.endLine()
	for range s.indents[1:] {
		s.add(boundary, dedent, Value{})
	}
	s.add(boundary, end, Value{})
	return s.tokens
}

func (s *scanner) add(kind tokenKind, text string, value Value) {
	s.tokens = append(s.tokens, token{kind, text, value, s.line})
}

func (s *scanner) endLine() {
	if s.depth == 0 && len(s.tokens) > 0 && s.tokens[len(s.tokens)-1].kind != boundary {
		s.add(boundary, newline, Value{})
	}
}

func (s *scanner) startLine() {
	code := strings.TrimLeft(s.rest, " \t")
	margin := s.rest[:len(s.rest)-len(code)]
	if s.rest = code; code == "" || code[0] == '\n' || code[0] == '#' {
		return
	}
	if len(s.tokens) == 0 {
		s.indents[0] = margin
	}
	if current := s.indents[len(s.indents)-1]; len(margin) > len(current) && strings.HasPrefix(margin, current) {
		s.indents = append(s.indents, margin)
		s.add(boundary, indent, Value{})
	}
	for margin != s.indents[len(s.indents)-1] {
		if s.indents = s.indents[:len(s.indents)-1]; len(s.indents) == 0 {
			fail(s.line, "the indentation matches no outer line")
		}
		s.add(boundary, dedent, Value{})
	}
}

func (s *scanner) plain() {
	if text := numberPattern().FindString(s.rest); text != "" {
		s.rest = s.rest[len(text):]
		s.add(literal, text, s.number(text))
		return
	}
	text := leadingName(s.rest)
	if text == "" {
		text = operatorPattern().FindString(s.rest)
	}
	switch text {
	case "":
		fail(s.line, "the character %q is not Python here", []rune(s.rest[:min(4, len(s.rest))])[0])
	case "(", "[", "{":
		s.depth++
	case ")", "]", "}":
		s.depth = max(0, s.depth-1)
	}
	s.rest = s.rest[len(text):]
	if len(text) <= 2 && strings.Trim(text, "rRbBfFuU") == "" && strings.IndexAny(s.rest, `'"`) == 0 {
		fail(s.line, "strings with the prefix %s are not supported", text)
	}
	s.add(word, text, Value{})
}

func leadingName(text string) string {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && (i == 0 || !unicode.In(r, unicode.Number, unicode.Mark)) {
			return text[:i]
		}
	}
	return text
}

func (s *scanner) number(text string) Value {
	digits := strings.ReplaceAll(text, "_", "")
	prefixed := strings.ContainsAny(digits, "xXoObB")
	if !prefixed && strings.ContainsAny(digits, ".eE") {
		x, _ := strconv.ParseFloat(digits, 64) // out of range is infinity, as in Python
		return Float(x)
	}
	if !prefixed && digits[0] == '0' && strings.Trim(digits, "0") != "" {
		fail(s.line, "Python allows no leading zero in %.40s", text)
	}
	n, _ := new(big.Int).SetString(digits[:min(len(digits), maxBits+3)], 0)
	if len(digits) > maxBits+2 || n.BitLen() > maxBits {
		fail(s.line, "an integer has more than %d bits, which is the limit", maxBits)
	}
	return fromBig(n)
}

func (s *scanner) quoted() {
	quote := s.rest[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(s.rest, triple) {
		quote = triple
	}
	var text strings.Builder
	for s.rest = s.rest[len(quote):]; !strings.HasPrefix(s.rest, quote); s.rest = s.rest[1:] {
		if len(s.rest) < 2 || s.rest[0] == '\n' && len(quote) == 1 {
			fail(s.line, "a string is never closed")
		}
		c := s.rest[0]
		if c == '\n' {
			s.line++
		} else if c == '\\' {
			s.rest = s.rest[1:]
			i := strings.IndexByte(`\'"nt`, s.rest[0])
			if i < 0 {
				fail(s.line, `the escape \%c in a string is not supported`, s.rest[0])
			}
			c = "\\'\"\n\t"[i]
		}
		text.WriteByte(c)
	}
	s.rest = s.rest[len(quote):]
	s.add(literal, "a string", String(text.String()))
}
