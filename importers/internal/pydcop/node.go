package pydcop

import (
	"github.com/pipeplan/pipeplan/importers/internal/lazy"
	"go.yaml.in/yaml/v4"
)

// node is a YAML node in a sixth of the library's memory. An alias is a copy of its anchor's node
// with its own line, so the two share their children.
type node struct {
	text     string  // a scalar's; or the tag, if that is unknown
	children *[]node // a list's items, or a map's keys and values by turns
	line     int32
	kind     kind
	style    style
	merged   bool // a key of a map that uses <<, where repeating a key is the way to override it
}

type kind uint8

const (
	scalarKind kind = iota
	nullKind
	listKind
	mapKind
	unknownTag
)

// style is how a scalar is written, as far as that changes its meaning or its lines.
type style uint8

const (
	plain   style = iota
	quoted        // or in any other way marked as a string
	literal       // a block after |, whose lines are the file's
	taggedFloat
	taggedOther
)

var standardTag = lazy.Pattern(`^!!(str|int|float|bool|seq|map|python/tuple)$`)

// anchors are the nodes that aliases may name. A name that is used again takes the later node.
type anchors map[string]node

// compact copies a node of the library's, whose lines are off by shift.
func (a anchors) compact(from *yaml.Node, shift int) node {
	line := int32(from.Line + shift)
	if from.Kind == yaml.AliasNode {
		n := a[from.Value]
		if n.line = line; n.style == literal {
			n.style = quoted
		}
		return n
	}
	n := node{text: from.Value, line: line, kind: kindOf(from), style: styleOf(from)}
	if n.kind == unknownTag {
		n.text = from.ShortTag()
	}
	if from.Kind != yaml.ScalarNode {
		n.children = new(make([]node, 0, len(from.Content)))
	}
	if from.Anchor != "" {
		a[from.Anchor] = n
	}
	a.extend(n, from.Content, shift)
	return n
}

func (a anchors) extend(parent node, children []*yaml.Node, shift int) {
	for _, child := range children {
		*parent.children = append(*parent.children, a.compact(child, shift))
	}
}

func kindOf(n *yaml.Node) kind {
	switch {
	case n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null":
		return nullKind
	case n.Style&yaml.TaggedStyle != 0 && !standardTag().MatchString(n.ShortTag()):
		return unknownTag
	case n.Kind == yaml.SequenceNode:
		return listKind
	case n.Kind == yaml.MappingNode:
		return mapKind
	}
	return scalarKind
}

func styleOf(n *yaml.Node) style {
	switch {
	case n.Style == 0:
		return plain
	case n.Style == yaml.LiteralStyle:
		return literal
	case n.Style&yaml.TaggedStyle == 0, n.ShortTag() == "!!str":
		return quoted
	case n.ShortTag() == "!!float":
		return taggedFloat
	}
	return taggedOther
}
