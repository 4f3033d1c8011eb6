package xcsp

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
)

// globalReader reads the parameters of one global constraint.
type globalReader struct {
	*reader
	words *draft.Words
	scope []int
}

func (r *reader) addGlobal(name, kind string, declared []int, e *element) {
	g := &globalReader{reader: r, words: e.first("parameters").words(r.Builder)}
	var holds func(values []int) bool
	switch strings.ToLower(kind) {
	case "alldifferent":
		g.allDifferent(name, declared)
	case "weightedsum":
		holds = g.weightedSum()
	case "element":
		holds = g.element()
	default:
		r.Fail("the global constraint %q is not supported; allDifferent, weightedSum and element are", kind)
	}
	if word := g.words.Next(); word != "" {
		r.Fail("%q follows the parameters of %s", word, kind)
	}
	if holds != nil {
		g.require(name, g.scope, holds)
	}
}

func (g *globalReader) require(name string, scope []int, holds func(values []int) bool) {
	forbidden := g.Forbidden()
	g.Add(name, scope, g.Compute(g.Sizes(scope), len(scope), draft.Costs{Best: new(0.0), Hard: true, Of: func(values []int) float64 {
		if holds(values) {
			return 0
		}
		return forbidden
	}}))
}

// allDifferent reads "[ X Y 3 ]". It becomes a constraint for each pair, which every algorithm takes.
func (g *globalReader) allDifferent(name string, variables []int) {
	var constants []float64
	if g.words.Peek() != "" {
		variables = nil
		g.list(func() {
			if a := g.next(); a.place < 0 {
				constants = append(constants, a.values[0])
			} else {
				variables = append(variables, g.scope[a.place])
			}
		})
	}
	domainOf := g.domainOf
	g.AddPairwise(name, variables, g.Forbidden(), func(v int) int { return domainOf[v].number },
		func(v, i int) float64 { return domainOf[v].values[i] })
	if len(constants) == 0 {
		return
	}
	slices.Sort(constants)
	if count := len(constants); len(slices.Compact(slices.Clone(constants))) < count {
		g.require(name, nil, func([]int) bool { return false })
	}
	for _, v := range variables {
		g.require(name, []int{v}, func(values []int) bool {
			_, taken := slices.BinarySearch(constants, domainOf[v].values[values[0]])
			return !taken
		})
	}
}

// weightedSum reads "[ {2 X} {-1 Y} ] <le/> 7".
func (g *globalReader) weightedSum() func(values []int) bool {
	var terms [][2]argument
	g.list(func() {
		g.expect("{")
		terms = append(terms, [2]argument{g.next(), g.next()})
		g.expect("}")
	})
	word := g.words.Next()
	if !slices.Contains([]string{"<eq>", "<ne>", "<ge>", "<gt>", "<le>", "<lt>"}, word) {
		g.Fail("%q stands where weightedSum has one of <eq/>, <ne/>, <ge/>, <gt/>, <le/> and <lt/>", word)
	}
	compare, bound := binary[word[1:3]], g.next()
	return func(values []int) bool {
		total := 0.0
		for _, t := range terms {
			total += t[0].of(values) * t[1].of(values)
		}
		return compare(total, bound.of(values)) != 0
	}
}

// element reads "I [ X Y 3 ] V": the I-th of the list, from 1, equals V.
func (g *globalReader) element() func(values []int) bool {
	index := g.next()
	var list []argument
	g.list(func() { list = append(list, g.next()) })
	value := g.next()
	return func(values []int) bool {
		i := index.of(values)
		return i >= 1 && i <= float64(len(list)) && isWhole(i) && list[int(i)-1].of(values) == value.of(values)
	}
}

func (g *globalReader) next() argument { return g.argument(g.words.Next(), &g.scope) }

func (g *globalReader) list(item func()) {
	for g.expect("["); g.words.Peek() != "]"; {
		item()
	}
	g.words.Next()
}

func (g *globalReader) expect(want string) {
	if word := g.words.Need(want); word != want {
		g.Fail("%q stands where %q is expected", word, want)
	}
}
