//go:build conformance

package pyexpr

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// twin runs each source as pyDCOP does. Its sum adds left to right, as Python's did up to 3.11.
const twin = `
import functools, json, operator, sys, warnings
warnings.simplefilter("ignore")
def run(source):
    names = {"sum": lambda items: functools.reduce(operator.add, items, 0)}
    body = source.replace("\n", "\n    ") if "return" in source else "return " + source
    try:
        exec("def f(a, b, x, t, s):\n    " + body, names)
        return str(names["f"](7, -2, 0.1, True, "R"))
    except Exception:
        return "error"
json.dump([run(source) for source in json.load(sys.stdin)], sys.stdout)
`

func python(t *testing.T, sources []string) (results []string) {
	input, _ := json.Marshal(sources)
	command := exec.Command("python3", "-c", twin)
	command.Stdin = bytes.NewReader(input)
	output, err := command.Output()
	if err == nil {
		err = json.Unmarshal(output, &results)
	}
	if err != nil || len(results) != len(sources) {
		t.Fatalf("python3 gave %d results for %d sources: %v", len(results), len(sources), err)
	}
	return results
}

func TestConformanceExpressionsAgreeWithPython(t *testing.T) {
	var sources []string
	for _, c := range agreed {
		sources = append(sources, c[0])
	}
	for random := rand.New(rand.NewPCG(5, 5)); len(sources) < 30_000; {
		sources = append(sources, randomSource(random, 4))
	}
	refused := 0
	for i, want := range python(t, sources) {
		got, err := evaluate(sources[i])
		switch {
		case err != nil && want == "error":
		case err != nil && (strings.Contains(err.Error(), "not supported") || strings.Contains(err.Error(), "the limit")):
			refused++
		case err != nil || got.String() != want:
			t.Errorf("%s gives %v, %v; Python gives %s", sources[i], got, err, want)
		}
	}
	if refused > len(sources)/100 {
		t.Errorf("%d of %d expressions were refused", refused, len(sources))
	}
}

// The C library may round a rare power the other way, so a few may be one last digit apart.
func TestConformancePowersAgreeWithPython(t *testing.T) {
	var sources []string
	for random := rand.New(rand.NewPCG(6, 6)); len(sources) < 4000; {
		x, y := 20*random.Float64(), 10*random.NormFloat64()
		sources = append(sources, fmt.Sprintf("%.2f ** %d", x+0.1, int(y)), fmt.Sprintf("%.3f ** %.1f", x+0.1, y),
			fmt.Sprintf("import math\nreturn math.exp(%g)", y), fmt.Sprintf("import math\nreturn math.log(%g)", x))
	}
	apart := 0
	for i, text := range python(t, sources) {
		want, _ := strconv.ParseFloat(text, 64)
		got, err := evaluate(sources[i])
		if err != nil || math.Nextafter(got.toFloat(), want) != want {
			t.Fatalf("%s gives %v, %v; Python gives %s", sources[i], got, err, text)
		} else if got.toFloat() != want {
			apart++
		}
	}
	if t.Logf("%d of %d differ in the last bit", apart, len(sources)); apart > len(sources)/200 {
		t.Fail()
	}
}
