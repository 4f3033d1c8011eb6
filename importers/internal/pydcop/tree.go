package pydcop

import (
	"errors"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"go.yaml.in/yaml/v4"
)

// tree walks YAML nodes. Aliases are followed one at a time and paid for, never expanded.
type tree struct {
	*draft.Builder
	files  []draft.File
	starts []int // the line on which each file starts, in the joined text
}

// stepsPerByte covers walking a file that has no aliases.
const stepsPerByte = 20

type entry struct {
	name       string
	key, value *node
}

// load joins the files as pyDCOP does, so that one may use another's anchors or carry on its
// last section, and returns the documents.
func (t *tree) load() []node {
	var joined strings.Builder
	line := 1
	for _, file := range t.files {
		t.starts = append(t.starts, line)
		joined.Grow(len(file.Text) + 1)
		joined.WriteString(file.Text)
		joined.WriteString("\n")
		line += strings.Count(file.Text, "\n") + 1
	}
	t.Spend(-stepsPerByte * joined.Len())
	documents, err := parse(joined.String())
	var malformed *yaml.LoadError
	if errors.As(err, &malformed) {
		lastLine := 1 + strings.Count(strings.TrimRight(joined.String(), "\n"), "\n")
		t.moveTo(min(max(1, malformed.Mark.Line), lastLine))
		t.Fail("the YAML is malformed: %v", errors.New(strings.TrimSpace(malformed.Message+" "+malformed.ContextMsg)))
	} else if err != nil {
		t.Fail("the YAML is malformed: %v", err)
	}
	return documents
}

func (t *tree) moveTo(line int) {
	for i, start := range t.starts {
		if line >= start {
			t.Path, t.Line = t.files[i].Path, line-start+1
		}
	}
}

// at moves to a node, and returns it.
func (t *tree) at(n *node) *node {
	t.moveTo(int(n.line))
	if t.Spend(20 + len(n.text)/2); n.kind == unknownTag {
		t.Fail("the tag %s is not supported", n.text)
	}
	return n
}

// entries lists a map. As in pyDCOP, the last of two equal keys holds.
func (t *tree) entries(n *node, what string) []entry {
	return t.lastOfEach(t.pairs(n, what, 0), func(e entry) string { return e.name })
}

func (t *tree) lastOfEach(all []entry, identity func(entry) string) (entries []entry) {
	places := map[string]int{}
	for _, e := range all {
		id := identity(e)
		if place, repeated := places[id]; !repeated {
			places[id] = len(entries)
			entries = append(entries, e)
		} else if entries[place] = e; !e.key.merged {
			t.at(e.key)
			t.Note("the key %s is repeated; as in pyDCOP, only the last of repeated keys counts", e.name)
		}
	}
	return entries
}

// pairs lists a map with every repeat, after what it merges in with <<.
func (t *tree) pairs(n *node, what string, depth int) []entry {
	if n.kind == nullKind {
		return nil
	}
	if t.at(n).kind != mapKind {
		t.Fail(`%s must be a map of "key: value" lines`, what)
	} else if depth > draft.MaxNesting {
		t.Fail("maps are merged into each other more than %d deep, which is the limit", draft.MaxNesting)
	}
	var inherited []entry
	children := *n.children
	own := make([]entry, 0, len(children)/2)
	for i := 0; i+1 < len(children); i += 2 {
		key, value := &children[i], &children[i+1]
		if name := t.text(key, "a key"); name != "<<" || key.style != plain {
			own = append(own, entry{name, key, value})
			continue
		}
		for _, source := range t.oneOrMany(value) {
			inherited = append(t.pairs(source, "what << merges", depth+1), inherited...) // the first source wins
			t.Spend(1000 + len(inherited))
		}
	}
	if inherited == nil {
		return own
	}
	all := append(inherited, own...)
	for _, e := range all {
		e.key.merged = true
	}
	return all
}

// fields gives a map's values by key.
func (t *tree) fields(e entry, what string) map[string]*node {
	fields := map[string]*node{}
	for _, field := range t.entries(e.value, what+" "+e.name) {
		if field.value.kind != nullKind {
			fields[field.name] = field.value
		}
	}
	t.at(e.key)
	return fields
}

func (t *tree) oneOrMany(n *node) []*node {
	if t.at(n).kind != listKind {
		return []*node{n}
	}
	items := make([]*node, len(*n.children))
	for i := range items {
		items[i] = &(*n.children)[i]
	}
	return items
}

func (t *tree) text(n *node, what string) string {
	if t.at(n).children != nil {
		t.Fail("%s must be a single value, not a list or a map; quotes may be missing", what)
	}
	return n.text
}
