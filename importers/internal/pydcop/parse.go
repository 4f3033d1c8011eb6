package pydcop

import (
	"io"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/lazy"
	"go.yaml.in/yaml/v4"
)

// pieceBytes is about how much text the library parses at a time. Its tree takes some 40 times that.
const pieceBytes = 64 << 10

// parse gives the root of each document. The library keeps a whole tree in memory, so a long text
// goes to it in pieces, cut between the entries of a section. If that fails for any reason, the
// text goes whole, and the library alone says what is wrong with it.
func parse(text string) ([]node, error) {
	if len(text) > pieceBytes {
		if roots, ok := parseInPieces(text, pieceBytes); ok {
			return roots, nil
		}
	}
	documents, err := parseDocuments(text)
	var roots []node
	known := anchors{}
	for _, document := range documents {
		roots = append(roots, known.compact(document, 0))
	}
	return roots, err
}

func parseDocuments(text string) (roots []*yaml.Node, err error) {
	loader, err := yaml.NewLoader(strings.NewReader(text), yaml.WithUniqueKeys(false))
	for err == nil {
		var document yaml.Node
		if err = loader.Load(&document); err == nil {
			roots = append(roots, document.Content...)
		}
	}
	if err != io.EOF {
		return nil, err
	}
	return roots, nil
}

func parseInPieces(text string, size int) (roots []node, ok bool) {
	if strings.HasPrefix(text, "%") || strings.Contains(text, "\n%") {
		return nil, false // a directive would not reach the later pieces
	}
	known, linesBefore := anchors{}, 0
	for indent := 0; text != ""; {
		length, nextIndent := nextCut(text, size, indent)
		piece, opening := text[:length], ""
		if indent > 0 {
			opening = known.reopening(piece, indent)
		}
		documents, err := parseDocuments(opening + piece)
		if err != nil || length < len(text) && !endsInSection(documents, nextIndent) {
			return nil, false
		}
		shift := linesBefore - strings.Count(opening, "\n")
		if indent > 0 {
			root, sections := roots[len(roots)-1], documents[0].Content
			known.extend((*root.children)[len(*root.children)-1], sections[1].Content[2:], shift)
			known.extend(root, sections[2:], shift)
			documents = documents[1:]
		}
		for _, document := range documents {
			roots = append(roots, known.compact(document, shift))
		}
		text, indent, linesBefore = text[length:], nextIndent, linesBefore+strings.Count(piece, "\n")
	}
	return roots, true
}

var (
	sectionHeading = lazy.Pattern(`^\w+:\s*(#.*\s*)?$`)
	entryStart     = lazy.Pattern(`^[\pL\d_'"]`)
	aliasName      = lazy.Pattern(`\*[^\s,\[\]{}]+`)
)

// nextCut finds the first line past size that looks like an entry of a section, and its indent. The
// text starts at such an entry, of the given indent, or at the top if that is 0.
func nextCut(text string, size, indent int) (length, nextIndent int) {
	const outside, awaited = 0, -1
	for line := range strings.Lines(text) {
		content := strings.TrimLeft(line, " ")
		switch spaces := len(line) - len(content); {
		case content == "" || content[0] == '\n' || content[0] == '#':
		case spaces == 0 && sectionHeading().MatchString(line):
			indent = awaited
		case spaces == 0:
			indent = outside
		case indent == awaited:
			indent = spaces
		case spaces == indent && length >= size && entryStart().MatchString(content):
			return length, indent
		}
		length += len(line)
	}
	return length, outside
}

// endsInSection confirms a cut: the piece before it ends in a section with entries at that indent.
func endsInSection(documents []*yaml.Node, indent int) bool {
	isBlockMap := func(n *yaml.Node, indent int) bool {
		return n.Kind == yaml.MappingNode && n.Style&yaml.FlowStyle == 0 && len(n.Content) > 0 && n.Content[0].Column == indent+1
	}
	if len(documents) == 0 {
		return false
	}
	root := documents[len(documents)-1]
	return isBlockMap(root, 0) && isBlockMap(root.Content[len(root.Content)-1], indent)
}

// reopening is the text that puts the parser back inside a section. Its one entry declares the
// earlier anchors that the piece may use.
func (a anchors) reopening(piece string, indent int) string {
	var declared strings.Builder
	for _, alias := range aliasName().FindAllString(piece, -1) {
		if _, ok := a[alias[1:]]; ok {
			declared.WriteString("&" + alias[1:] + " 0, ")
		}
	}
	return "section:\n" + strings.Repeat(" ", indent) + "anchors: [" + declared.String() + "]\n"
}
