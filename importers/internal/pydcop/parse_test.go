package pydcop

import (
	"fmt"
	"strings"
	"testing"
)

// spell writes out all that is known of some nodes, down to a depth, since aliases may loop.
func spell(nodes []node, depth int) string {
	var text strings.Builder
	for _, n := range nodes {
		fmt.Fprintf(&text, "%d:%d/%d%q", n.line, n.kind, n.style, n.text)
		if n.children != nil && depth > 0 {
			fmt.Fprintf(&text, "[%s]", spell(*n.children, depth-1))
		}
	}
	return text.String()
}

var cuttable = []string{
	"name: p\ndomains:\n  a: 1\n  b:\n  - 1\n  - 2\n\n  # note\n  'c': {x: 1}\nagents:\n- a:\n    b: 1\n  c: 2\nrest: # all\n    d:\n    e: 1\n",
	"s:\n  a: &x {k: 1}\n  b: *x\n  c: &x [2]\n  d: {<<: *x, e: [*x,*x]}\n  f: 2 *x\n",
	"s:\n  a: |+\n    one\n\n  b: >\n    two\n    three\n  c: four\n    five\n  d: !!float 1\n---\nt:\n  e: !what 1\n  f: ~\n",
	"text: |\n  a: 1\n  b: 2\ns:\n  a: 1\n  a: 2\n",
}

var uncuttable = []string{
	"s:\n  a: \"one\n  b: two\"\n",
	"s:\n  a: [1,\n  2]\n",
	"s:\n  one\n  two\n",
	"s:\n  a: 1\n  b: *unknown\n",
	"s:\n  a: 1\n  b\n",
	"%TAG !! tag:example.com,2000:\n---\ns:\n  a: 1\n  b: !!str 2\n",
}

func TestPiecesAreUsedOnlyWhereTheCutsAreSafe(t *testing.T) {
	for _, text := range cuttable {
		if length, _ := nextCut(text, 1, 0); length == len(text) {
			t.Errorf("%q is not cut", text)
		}
		if _, ok := parseInPieces(text, 1); !ok {
			t.Errorf("%q is not read in pieces", text)
		}
	}
	for _, text := range uncuttable {
		if _, ok := parseInPieces(text, 1); ok {
			t.Errorf("%q is read in pieces", text)
		}
	}
}

func FuzzPiecesGiveTheWholeTree(f *testing.F) {
	for _, text := range append(cuttable, uncuttable...) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 500 || strings.ContainsAny(text, "\r\x00\ufeff") { // the reader of files has removed these
			return
		}
		whole, err := parse(text)
		for _, size := range []int{1, 20} {
			if pieces, ok := parseInPieces(text, size); ok && (err != nil || spell(pieces, 4) != spell(whole, 4)) {
				t.Errorf("%q in pieces is\n%s, and whole\n%s, %v", text, spell(pieces, 4), spell(whole, 4), err)
			}
		}
	})
}
