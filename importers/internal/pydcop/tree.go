package pydcop

import (
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/importers/internal/pyexpr"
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
	key, value *yaml.Node
}

// load joins the files as pyDCOP does, so that one may use another's anchors or carry on its
// last section, and returns the documents.
func (t *tree) load() (documents []*yaml.Node) {
	var joined strings.Builder
	line := 1
	for _, file := range t.files {
		t.starts = append(t.starts, line)
		joined.WriteString(file.Text + "\n")
		line += strings.Count(file.Text, "\n") + 1
	}
	t.Spend(-stepsPerByte * joined.Len())
	loader, err := yaml.NewLoader(strings.NewReader(joined.String()), yaml.WithUniqueKeys(false))
	for err == nil {
		var document yaml.Node
		if err = loader.Load(&document); err == nil {
			documents = append(documents, document.Content...)
		}
	}
	var malformed *yaml.LoadError
	if errors.As(err, &malformed) {
		lastLine := 1 + strings.Count(strings.TrimRight(joined.String(), "\n"), "\n")
		t.moveTo(min(max(1, malformed.Mark.Line), lastLine))
		t.Fail("the YAML is malformed: %v", errors.New(strings.TrimSpace(malformed.Message+" "+malformed.ContextMsg)))
	} else if err != io.EOF {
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

// at moves to a node, and returns what it stands for.
func (t *tree) at(n *yaml.Node) *yaml.Node {
	if t.moveTo(n.Line); n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if t.Spend(20 + len(n.Value)/2); n.Style&yaml.TaggedStyle != 0 && !standardTag.MatchString(n.ShortTag()) {
		t.Fail("the tag %s is not supported", n.ShortTag())
	}
	return n
}

var standardTag = regexp.MustCompile(`^!!(str|int|float|bool|seq|map|python/tuple)$`)

func isNull(n *yaml.Node) bool {
	return n == nil || n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null"
}

// entries lists a map. As in pyDCOP, the last of two equal keys holds.
func (t *tree) entries(n *yaml.Node, what string) []entry {
	return t.lastOfEach(t.pairs(n, what, 0), func(e entry) string { return e.name })
}

func (t *tree) lastOfEach(all []entry, identity func(entry) string) (entries []entry) {
	places := map[string]int{}
	for _, e := range all {
		id := identity(e)
		if place, repeated := places[id]; !repeated {
			places[id] = len(entries)
			entries = append(entries, e)
		} else if entries[place] = e; e.key.Anchor != merged {
			t.at(e.key)
			t.Note("the key %s is repeated; as in pyDCOP, only the last of repeated keys counts", e.name)
		}
	}
	return entries
}

// merged marks the keys of a map that uses <<, where repeating a key is the way to override it.
const merged = "<<"

// pairs lists a map with every repeat, after what it merges in with <<.
func (t *tree) pairs(n *yaml.Node, what string, depth int) []entry {
	if isNull(n) {
		return nil
	}
	if n = t.at(n); n.Kind != yaml.MappingNode {
		t.Fail(`%s must be a map of "key: value" lines`, what)
	} else if depth > draft.MaxNesting {
		t.Fail("maps are merged into each other more than %d deep, which is the limit", draft.MaxNesting)
	}
	var inherited, own []entry
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		if name := t.text(key, "a key"); name != "<<" || key.Style != 0 {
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
		e.key.Anchor = merged
	}
	return all
}

// fields gives a map's values by key.
func (t *tree) fields(e entry, what string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	for _, field := range t.entries(e.value, what+" "+e.name) {
		if !isNull(field.value) {
			fields[field.name] = field.value
		}
	}
	t.at(e.key)
	return fields
}

func (t *tree) oneOrMany(n *yaml.Node) []*yaml.Node {
	if list := t.at(n); list.Kind == yaml.SequenceNode {
		return list.Content
	}
	return []*yaml.Node{n}
}

func (t *tree) text(n *yaml.Node, what string) string {
	if n = t.at(n); n.Kind != yaml.ScalarNode {
		t.Fail("%s must be a single value, not a list or a map; quotes may be missing", what)
	}
	return n.Value
}

// pyDCOP reads YAML 1.1, in which "on" is a boolean, 010 is octal, 8:30 is 510, and 1e3 is a string.
var (
	yamlTrue  = regexp.MustCompile(`^(yes|Yes|YES|true|True|TRUE|on|On|ON)$`)
	yamlFalse = regexp.MustCompile(`^(no|No|NO|false|False|FALSE|off|Off|OFF)$`)
	yamlInt   = regexp.MustCompile(`^[-+]?(0b[01_]+|0[0-7_]*|[1-9][0-9_]*(:[0-5]?[0-9])*|0x[0-9a-fA-F_]+)$`)
	yamlFloat = regexp.MustCompile(`^([-+]?[0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][-+][0-9]+)?$`)
	yamlInf   = regexp.MustCompile(`^[-+]?\.(inf|Inf|INF)$`)
)

// scalar gives the Python value that pyDCOP sees.
func (t *tree) scalar(n *yaml.Node, what string) pyexpr.Value {
	text, n := t.text(n, what), t.at(n)
	tagged := n.Style&yaml.TaggedStyle != 0
	digits := strings.ReplaceAll(text, "_", "")
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil && n.Style == 0 && text[0] > '0' {
		return pyexpr.Int(whole) // the common case, without the patterns
	}
	switch {
	case n.Style != 0 && !tagged, tagged && n.ShortTag() == "!!str":
	case yamlInf.MatchString(text):
		return pyexpr.Float(t.Number(what, strings.Replace(text, ".", "", 1)))
	case yamlFloat.MatchString(text), tagged && n.ShortTag() == "!!float":
		return pyexpr.Float(t.Number(what, digits))
	case yamlInt.MatchString(text):
		return t.integer(digits, what)
	case yamlTrue.MatchString(text), yamlFalse.MatchString(text):
		return pyexpr.Bool(yamlTrue.MatchString(text))
	case isNull(n):
		t.Fail("%s is empty or null", what)
	}
	return pyexpr.String(text)
}

func (t *tree) integer(digits, what string) pyexpr.Value {
	first, sixtieths, _ := strings.Cut(digits, ":")
	n, err := strconv.ParseInt(first, 0, 64)
	if err != nil || sixtieths != "" && (len(digits) > 20 || n > math.MaxInt32 || n < math.MinInt32) {
		return pyexpr.Float(t.Number(what, digits))
	}
	for part := range strings.FieldsFuncSeq(sixtieths, func(r rune) bool { return r == ':' }) {
		units, _ := strconv.ParseInt(part, 10, 64)
		if first[0] == '-' {
			units = -units
		}
		n = 60*n + units
	}
	return pyexpr.Int(n)
}
