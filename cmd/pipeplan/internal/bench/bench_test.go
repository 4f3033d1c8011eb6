package bench

import (
	"math"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
)

func took(cycles int64, o outcome) *run { return &run{outcome: o, stats: solver.Stats{Cycles: cycles}} }

func TestMeansAndRatiosSayWhatIsKnown(t *testing.T) {
	cycles := measures[0]
	whole := []*run{took(2, finished), took(8, finished)}
	cut := []*run{took(10, finished), took(1000, cycleLimit)}
	for _, c := range []struct {
		of, to      []*run
		geometric   bool
		mean, ratio string
	}{
		{whole, whole, false, "5", "1"},
		{whole, cut, true, "4", "≤0.04"},
		{cut, whole, true, "≥100", "≥25"},
		{cut, cut, false, "≥505", "?"},
		{[]*run{took(0, finished), took(9, finished)}, whole, true, "3", "0.75"},
		{[]*run{took(6, finished), took(3, interrupted)}, whole, false, "6", "3"}, // against the first run alone
		{[]*run{took(0, refused), took(0, notStarted)}, whole, true, "-", "-"},
	} {
		mean, ratio := cycles.show(cycles.mean(c.of, c.geometric)), cycles.showRatio(cycles.pairedMeans(c.of, c.to, c.geometric))
		if mean != c.mean || ratio != c.ratio {
			t.Errorf("got %s and %s, want %s and %s", mean, ratio, c.mean, c.ratio)
		}
	}
}

func TestFigures(t *testing.T) {
	for value, want := range map[float64]string{0: "0", 0.12345: "0.123", 99.96: "100", 999.6: "1,000", -123456: "-123,456", 1234567: "1,234,567"} {
		if got := figure(value); got != want {
			t.Errorf("%v gave %s, want %s", value, got, want)
		}
	}
}

func TestAResultBeyondAnotherRunsProofIsAContradiction(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		proof, other run
		contradicts  bool
	}{
		{run{status: "optimal", objective: 5, bound: 5}, run{status: "feasible", objective: 6, bound: none}, false},
		{run{status: "optimal", objective: 5, bound: 5}, run{status: "feasible", objective: 4, bound: none}, true},
		{run{status: "optimal", objective: 5, bound: 5, maximize: true}, run{status: "feasible", objective: 4, bound: 9, maximize: true}, false},
		{run{status: "optimal", objective: 5, bound: 5, maximize: true}, run{status: "feasible", objective: 6, bound: 9, maximize: true}, true},
		{run{status: "infeasible", objective: none, bound: none}, run{status: "satisfied"}, true},
		{run{status: "optimal", objective: 5, bound: 5}, run{}, false},
	} {
		results := Results{&Experiment{Contenders: make([]Contender, 1)}, []trial{{runs: []run{c.proof, c.other}}}}
		if err := results.Contradiction(); (err != nil) != c.contradicts {
			t.Errorf("%+v gave %v", c, err)
		}
	}
}

func TestAnAlgorithmsOwnSettingsBeatSharedOnes(t *testing.T) {
	contenders, err := ParseContenders([]string{"sbb:values=domain, adopt:cache=5,delay=1,label=A,dpop"}, map[string]string{"delay": "3", "heuristic": "dp2"})
	var got []string
	for _, c := range contenders {
		got = append(got, c.Label, c.String())
	}
	want := []string{"sbb:values=domain", "sbb:delay=3,values=domain", "A", "adopt:cache=5,delay=1,heuristic=dp2", "dpop", "dpop:delay=3"}
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %q, %v", got, err)
	}
	if m, _ := contenders[0].method(); m.Variants["values"] != "domain" || m.values != "" || m.Delay != 3 {
		t.Errorf("got %+v", m)
	}
}

func TestFilesLoseTheFolderThatTheyShare(t *testing.T) {
	for _, c := range [][5]string{
		{"a/b/one.xml", "a/bc/two.xml", "a/", "b/one.xml", "bc/two.xml"},
		{"weeks/1/", "weeks/2/", "weeks/", "1/", "2/"},
		{"/a/one", "two", "files", "/a/one", "two"},
		{"a/one", "a/", "files", "a/one", "a/"},
	} {
		f := Family{Name: "files", Points: []Point{{Label: c[0]}, {Label: c[1]}}}.WithShortLabels()
		if got := [5]string{c[0], c[1], f.Name, f.Points[0].Label, f.Points[1].Label}; got != c {
			t.Errorf("got %q, want %q", got, c)
		}
	}
}
