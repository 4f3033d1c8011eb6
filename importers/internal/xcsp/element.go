package xcsp

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
)

// element is an XML element that remembers its line.
type element struct {
	name       string
	attributes []xml.Attr
	line       int
	textLine   int    // where its start tag ends
	text       []byte // with each child in it as "<name>", and as many lines as in the file
	children   []*element
}

// parse reads the document. No entity is expanded and no other file is opened.
func parse(b *draft.Builder, text string) *element {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{}}
	for {
		start, _ := decoder.InputPos()
		token, err := decoder.Token()
		b.Line, _ = decoder.InputPos()
		var syntax *xml.SyntaxError
		switch {
		case err == io.EOF && len(open[0].children) == 1:
			return open[0].children[0]
		case err == io.EOF:
			b.Fail("an XCSP file holds one <instance>, and this has %d top elements", len(open[0].children))
		case errors.As(err, &syntax):
			b.Fail("the XML is malformed: %v", errors.New(syntax.Msg))
		case err != nil:
			b.Fail("the XML is malformed: %v", err)
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > draft.MaxNesting {
				b.Fail("elements are nested more than %d deep, which is the limit", draft.MaxNesting)
			}
			if token.Name.Local == "include" {
				b.Fail("XInclude is not supported; put the included part in this file")
			}
			child := &element{name: token.Name.Local, attributes: token.Attr, line: start, textLine: b.Line}
			parent.children = append(parent.children, child)
			parent.text = append(parent.text, " <"+child.name+"> "...)
			open = append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.text = append(parent.text, token...)
		case xml.Comment:
			parent.text = append(parent.text, strings.Repeat("\n", b.Line-start)...)
		}
	}
}

// attribute is blank if it is absent.
func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// all lists the elements at the end of a path of names.
func (e *element) all(path ...string) []*element {
	if len(path) == 0 {
		return []*element{e}
	}
	var found []*element
	for _, child := range e.children {
		if child.name == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

// first is the first element at the end of a path, or an empty one at e's own place.
func (e *element) first(path ...string) *element {
	if found := e.all(path...); len(found) > 0 {
		return found[0]
	}
	return &element{line: e.line, textLine: e.line}
}

var spaceOut = strings.NewReplacer("|", " | ", ":", " : ", "(", " ( ", ")", " ) ", ",", " , ", "[", " [ ", "]", " ] ", "{", " { ", "}", " } ")

// words splits the text at white space and around punctuation.
func (e *element) words(b *draft.Builder) *draft.Words {
	b.Line = e.line
	return b.Words(spaceOut.Replace(string(e.text)), e.textLine)
}
