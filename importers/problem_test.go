package importers

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"golang.org/x/text/encoding/unicode"
)

const (
	yamlHead = "objective: min\ndomains:\n  d: {values: [0 .. 1]}\nvariables:\n  a: {domain: d}\n  b: {domain: d}\nconstraints:\n"
	xcspHead = `<instance><domains><domain name="d">1..2</domain></domains>` + "\n" +
		`<variables><variable name="X" domain="d"/><variable name="Y" domain="d"/></variables>` + "\n"
)

func xcspRelation(relation, constraints string) string {
	return xcspHead + `<relations><relation name="R" ` + relation + "</relation></relations>\n<constraints " + constraints + "</constraints></instance>"
}

func xcspFormula(kind, functional, parameters string) string {
	return xcspHead + `<constraints><constraint scope="X Y" reference="F"><parameters>` + parameters + "</parameters></constraint></constraints>\n" +
		fmt.Sprintf(`<%[1]ss><%[1]s name="F"><parameters>int A int B int C</parameters><expression><functional>%s</functional></expression></%[1]s></%[1]ss></instance>`, kind, functional)
}

func xcspGlobal(kind, parameters string) string {
	return xcspHead + `<constraints><constraint scope="X Y" reference="global:` + kind + `"><parameters>` + parameters + "</parameters></constraint></constraints></instance>"
}

const onXY = `><constraint scope="X Y" reference="R"/>`

// problemSamples gives each file's objective for every assignment, the last variable fastest.
var problemSamples = []struct{ name, text, objectives, note string }{
	{"table.yaml", yamlHead + "  c:\n    type: extensional\n    variables: [a, b]\n    default: .inf\n    values:\n      1e3: 0 0 | 0\n        1\n      -2.5: 1 1", "1000 1000 +Inf -2.5", ""},
	{"lines.yaml", yamlHead + "  c:\n    type: intention\n    function: |\n      if a: return 5\n      return b * 2\n  k: {type: intention, function: 1}", "1 3 6 6", ""},
	{"twice.yaml", yamlHead + "  c: {type: extensional, variables: [a, a], default: 0, values: {4: 1 1, 9: 0 1}}", "0 0 4 4", ""},
	{"repeat.yaml", yamlHead + "  c: {type: extensional, variables: a, default: 0, values: {4: 0, 4.0: 1}}", "0 0 4 4", "repeat.yaml:8: the key 4.0 is repeated"},
	{"merge.yaml", yamlHead + "  c: &c {type: intention, function: a}\n  e: {<<: *c, function: 10 * b}\n  f: *c", "0 10 2 12", ""},
	{"old.yaml", "objective: max\ndomains: {d: {values: [on, 010, 1:30, '7']}}\nvariables: {v: {domain: d, cost_function: -1 if v == '7' else v, noise_level: 1}}\nconstraints:", "1 8 90 -1", "noise_level is ignored"},
	{"outside.yaml", yamlHead + "  c: {type: extensional, variables: [e, b], default: 1, values: {7: too_bad 1, 8: fine 0}}\n  k: {type: intention, function: a * len(e)}\n" +
		"external_variables: {e: {domain: w, initial_value: too_bad}}\ndomains: {w: {values: [fine, too_bad]}}", "1 7 8 14", "section domains is repeated"},

	{"soft.xml", xcspRelation(`semantics="soft" arity="7" defaultCost="1">5:1 1|1 2|9 9|infinity: 2 2|`, `initialCost="10"`+onXY), "15 15 11 +Inf", ""},
	{"bare.xml", xcspRelation(`semantics="soft">3:1 2`, onXY), "+Inf 3 +Inf +Inf", "bare.xml:3: relation R has no defaultCost"},
	{"limit.xml", xcspRelation(`semantics="soft" defaultCost="9">3:1 2`, `maximalCost="9"`+onXY), "+Inf 3 +Inf +Inf", ""},
	{"supports.xml", xcspRelation(`semantics="supports">1 1|1 2`, `><constraint scope="Y Y" reference="R"/>`), "0 +Inf 0 +Inf", ""},
	{"reward.xml", strings.Replace(xcspRelation(`semantics="conflicts">2 1`, onXY), "<domains>", `<presentation maximize="true"/><domains>`, 1), "0 0 -Inf 0", ""},
	{"function.xml", xcspFormula("function", "if(gt(A,B), div(C,A), add(mod(C,B),pow(A,3),1))", "X Y -7"), "2 1 -3 8", ""},
	{"predicate.xml", xcspFormula("predicate", "and(ne(A,B),eq(div(C,sub(A,1)),3))", "X Y 3"), "+Inf +Inf 0 +Inf", "divides by zero"},
	{"different.xml", xcspGlobal("allDifferent", "[X Y 5]"), "+Inf 0 0 +Inf", ""},
	{"sum.xml", xcspGlobal("weightedSum", "[{2 X} {-1 Y}] <ge/> 2"), "+Inf +Inf 0 0", ""},
	{"element.xml", xcspGlobal("element", "X [2 Y] Y"), "+Inf 0 0 0", ""},

	{"shared.wcsp", "p 2 2 3 50\n2 2\n-2 0 1 3 1\n0 1 20\n2 1 0 0 -1\n0 1 0", "7 24 24 7", ""},
	{"top.wcsp", "p 1 3 1 5\n3\n1 0 0 2\n0 5\n1 4", "+Inf 4 0", ""},
	{"keywords.wcsp", "p 2 2 2 50\n2 -2\n2 0 1 -1 > 0 1\n2 0 1 -1 salldiff var 7", "8 +Inf 0 8", ""},
	{"knapsack.wcsp", "p 2 2 2 50\n2 2\n2 0 1 -1 knapsack 2 1 2\n2 0 1 -1 disj 1 1 6", "+Inf 0 +Inf 6", ""},

	{"graph.col", "c a comment\np edge 2 3\ne 1 2\ne 2 1\ne 2 2\n", "+Inf 0 0 +Inf", "graph.col:5: loops"},
	{"formula.cnf", "p cnf 2 3\n1 1\n-2 0 1 -1 0\nc between\n-1 0\n%\n0\n", "0 +Inf +Inf +Inf", ""},
	{"weighted.wcnf", "p wcnf 2 3 10\n10 1 2 0\n3 -1 0\n4 -2 0\n", "+Inf 4 3 7", ""},
}

func parseText(name, text string) (*dcop.Problem, []string, error) {
	options := ProblemOptions{}
	if strings.HasSuffix(name, ".col") {
		options.Colors = 2
	}
	return parseProblem([]draft.File{{Path: name, Text: text}}, options)
}

func allObjectives(p *dcop.Problem) string {
	var objectives []string
	for values := make([]int, len(p.Variables)); values[0] < p.Variables[0].Size; {
		objectives = append(objectives, fmt.Sprint(p.Objective(values)))
		i := len(values) - 1
		for values[i]++; i > 0 && values[i] == p.Variables[i].Size; i-- {
			values[i], values[i-1] = 0, values[i-1]+1
		}
	}
	return strings.Join(objectives, " ")
}

func TestProblemCosts(t *testing.T) {
	for _, c := range problemSamples {
		p, notes, err := parseText(c.name, c.text)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		if got := allObjectives(p); got != c.objectives {
			t.Errorf("%s has the objectives %s, want %s", c.name, got, c.objectives)
		}
		if all := strings.Join(notes, "\n"); !strings.Contains(all, c.note) || c.note == "" && all != "" {
			t.Errorf("%s has the notes %q, want %q", c.name, notes, c.note)
		}
		if byName, byText := problemFormat(draft.File{Path: c.name}), problemFormat(draft.File{Text: c.text}); byName != byText {
			t.Errorf("%s is taken for %q without its name", c.name, byText)
		}
	}
}

func TestProblemFaultsNameLineAndCause(t *testing.T) {
	aliases := "a0: &a0 {k: 1}\n"
	for i := range 60 {
		aliases += fmt.Sprintf("a%d: &a%[1]d {<<: [*a%d, *a%[2]d]}\n", i+1, i)
	}
	intention := yamlHead + "  c:\n    type: intention\n    function: "
	for _, c := range [][2]string{
		{"p.yaml:8: the YAML is malformed", yamlHead + "\tc: 1\n"},
		{"p.yaml: a pyDCOP problem needs the line", "variables:\n"},
		{"p.yaml: there is no section named variables", "objective: min\nagents: [a]"},
		{"p.yaml:10: in c, with a = 0: indexing an int is not supported", intention + "a[0]"},
		{"p.yaml:10: in c: a count or an index passes 2^31", intention + "sum(range(10**12))"},
		{"p.yaml:12: in c: z is not a variable", intention + "|\n      k = 1\n      return z"},
		{"p.yaml:10: in c, with a = 0, b = 0: division by zero", intention + "a / b"},
		{"p.yaml:10: in c, with a = 0: the result is a str", intention + "str(a)"},
		{"p.yaml:10: in c: it takes more than 100000 steps", intention + "sum(range(10**9))"},
		{"p.yaml:10: the file takes more than 100000000 steps", strings.Replace(intention, ".. 1", ".. 999", 1) + "len('x' * 9000) + a + b"},
		{"p.yaml:10: a cost is -infinity", intention + "-float('inf')"},
		{"p.yaml:8: constraint c calls a Python file", yamlHead + "  c: {type: intention, source: x.py, function: source.f(a)}"},
		{"p.yaml:8: constraint c gives no cost for some", yamlHead + "  c: {type: extensional, variables: [a], values: {1: 0}}"},
		{`p.yaml:8: "2" is not a value of b`, yamlHead + "  c: {type: extensional, variables: [a, b], values: {1: 0 2}}"},
		{"p.yaml:8: the tag !!python/object/apply:os.system", yamlHead + "  c: !!python/object/apply:os.system [ls]"},
		{"p.yaml:2: the domain of d has 1000000001 values", "objective: min\ndomains: {d: {values: [0 .. 1000000000]}}\nvariables:"},
		{"p.yaml:1: the YAML is malformed", strings.Repeat("[", 100_000)},
		{"p.yaml:", aliases + "objective: min\ndomains: *a60\nvariables:"},
		{"p.yaml:2: maps are merged into each other", "objective: min\ndomains: &d {<<: *d}\nvariables:"},

		{"p.xml:3: the XML is malformed", xcspHead + "<relations>"},
		{"p.xml:1: the XML is malformed", `<!DOCTYPE i [<!ENTITY e SYSTEM "file:///etc/passwd">]><instance>&e;</instance>`},
		{"p.xml:1: elements are nested more than 200", strings.Repeat("<a>", 100_000)},
		{"p.xml:1: <instance> has no <variables>", "<instance/>"},
		{"p.xml:1: this is XCSP3", `<instance format="XCSP3"/>`},
		{"p.xml:1: the domain of d has 2000000000 values", `<instance><domains><domain name="d">1..2000000000</domain></domains><variables/></instance>`},
		{"p.xml:5: a tuple of relation R has 1 values", xcspRelation("semantics=\"supports\">1 1|\n\n2|2 2", onXY)},
		{`p.xml:4: constraint  has the unknown variable "Z"`, xcspRelation(`semantics="supports">`, `><constraint scope="Z" reference="R"/>`)},
		{`p.xml:4: the operator "sin"`, xcspFormula("function", "sin(A)", "X Y 1")},
		{"p.xml:4: the expression is nested more than 200", xcspFormula("function", strings.Repeat("neg(", 999), "X Y 1")},
		{"p.xml:3: constraint  gives 2 parameters", xcspFormula("function", "A", "X Y")},
		{`p.xml:3: the global constraint "cumulative"`, xcspGlobal("cumulative", "")},

		{"p.wcsp:4: a value of a tuple must be from 0 to 1, not 2", "p 1 2 1 9\n2\n1 0 0 1\n2 5"},
		{"p.wcsp:3: the file ends after 1 of the 2", "p 1 2 2 9\n2\n1 0 0 0\n"},
		{"p.wcsp:3: a value of a tuple is missing", "p 1 2 1 9\n2\n1 0 0 999999999999\n"},
		{"p.wcsp:3: a default cost is 9223372036854775806, which 16 digits cannot tell", "p 1 2 1 9223372036854775807\n2\n1 0 9223372036854775806 0"},
		{"p.wcsp:3: shared cost function 1 is not defined", "p 1 2 1 9\n2\n1 0 0 -1"},
		{`p.wcsp:3: the cost function "sgcc"`, "p 1 2 1 9\n2\n1 0 -1 sgcc"},
		{"p.wcsp:2: the domain of x0 has 4000000000 values", "p 1 2 0 9\n4000000000"},

		{"p.cnf:2: a literal must be from -2 to 2, not 3", "p cnf 2 1\n1 3 0"},
		{"p.cnf:2: the file ends after 1 of the 2 clauses", "p cnf 2 2\n1 0\n"},
		{"p.cnf:1: the number of variables or vertices must be from 0 to 1000000", "p cnf 99999999999 1"},
		{"p.dimacs:1: a graph does not say how many colours", "p edge 2 1\ne 1 2"},
		{"p.col:2: a vertex is missing", "p edge 2 2\ne 1\ne 1 2"},
		{"p.txt: this is not pyDCOP YAML", "hello"},
	} {
		name, _, _ := strings.Cut(c[0], ":")
		if _, _, err := parseText(name, c[1]); err == nil || !strings.HasPrefix(err.Error(), c[0]) {
			t.Errorf("got %v, want %s", err, c[0])
		}
	}
}

func TestWideConstraintsKnowTheirBestCost(t *testing.T) {
	yaml, names, numbers := "objective: min\ndomains: {d: {values: [0, 1]}}\nvariables:\n", []string{}, ""
	for i := range 60 {
		names, numbers = append(names, fmt.Sprint("v", i)), numbers+fmt.Sprint(i+1, " ")
		yaml += fmt.Sprintf("  v%d: {domain: d}\n", i)
	}
	for _, c := range []struct {
		name, text        string
		best, zeros, ones float64
	}{
		{"clause.cnf", "p cnf 60 1\n" + numbers + "0", 0, math.Inf(1), 0},
		{"sparse.wcsp", "p 61 2 1 99\n" + strings.Repeat("2 ", 61) + "60 " + numbers + "8 1\n" + strings.Repeat("1 ", 60) + "3", 3, 8, 3},
		{"sum.yaml", yaml + "constraints: {c: {type: intention, function: 2 + abs(" + strings.Join(names, "+") + " - 9)}}", 2, 11, 53},
	} {
		p, _, err := parseText(c.name, c.text)
		if err != nil {
			t.Fatal(err)
		}
		wide := p.Constraints[0]
		if got := []float64{*wide.Best, wide.Cost(make([]int, 60)), wide.Cost(slices.Repeat([]int{1}, 60))}; !slices.Equal(got, []float64{c.best, c.zeros, c.ones}) {
			t.Errorf("%s: the best cost, and those of all 0 and all 1, are %v", c.name, got)
		}
	}
}

func readProblemFiles(t *testing.T, contents ...string) (*dcop.Problem, error) {
	folder := t.TempDir()
	var paths []string
	for i, content := range contents {
		paths = append(paths, filepath.Join(folder, fmt.Sprint(i, ".yaml")))
		if err := os.WriteFile(paths[i], []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	p, _, err := ReadProblem(paths, ProblemOptions{})
	return p, err
}

func TestProblemSplitOverFiles(t *testing.T) {
	constraint := "  c: {type: intention, function: a + 2 * b}"
	p, err := readProblemFiles(t, yamlHead, constraint, "---\nagents: [me]\ndistribution_hints: {must_host: {me: [b, c]}}")
	if err != nil || allObjectives(p) != "0 2 1 3" || p.Variables[1].Agent != "me" {
		t.Errorf("got %+v, %v", p, err)
	}
	_, err = readProblemFiles(t, yamlHead, constraint+"\n  e: {type: other}")
	if !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), "1.yaml:2: the type of constraint e") {
		t.Errorf("got %v", err)
	}
}

func TestProblemEncodings(t *testing.T) {
	text := "name: ação\n" + yamlHead + "  c:\n    type: intention\n    function: |\n      k = a\n      return k + 2 * b\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	packer.Write([]byte(text))
	packer.Close()
	for _, saved := range []string{"\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.Replace(text, "çã", "\xe7\xe3", 1), utf16, packed.String(),
		strings.ReplaceAll(text, " ", "\u00a0")} {
		if p, err := readProblemFiles(t, saved); err != nil || p.Name != "ação" || allObjectives(p) != "0 2 1 3" {
			t.Errorf("%.20q gives %+v, %v", saved, p, err)
		}
	}
}

// fuzzProblem checks that whatever is accepted keeps the promises of package dcop.
func fuzzProblem(f *testing.F, ending string) {
	for _, c := range problemSamples {
		if problemFormat(draft.File{Path: c.name}) == problemFormat(draft.File{Path: ending}) {
			f.Add(c.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, _, err := parseText("p"+ending, text)
		if err != nil {
			return
		}
		for _, c := range p.Constraints {
			last := make([]int, len(c.Scope))
			for i, v := range c.Scope {
				last[i] = p.Variables[v].Size - 1
			}
			cost := c.Cost(last)
			distinct, _ := draft.Distinct(c.Scope)
			if math.IsNaN(cost) || len(distinct) < len(c.Scope) || c.Hard && cost != 0 && !math.IsInf(cost, 0) ||
				c.Best != nil && cost != *c.Best && cost > *c.Best == p.Maximize {
				t.Errorf("%+v costs %g", c, cost)
			}
		}
	})
}

func FuzzProblemYAML(f *testing.F)   { fuzzProblem(f, ".yaml") }
func FuzzProblemXCSP(f *testing.F)   { fuzzProblem(f, ".xml") }
func FuzzProblemWCSP(f *testing.F)   { fuzzProblem(f, ".wcsp") }
func FuzzProblemDIMACS(f *testing.F) { fuzzProblem(f, ".col") }
