package plot

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestEveryValueAndTickLiesInTheFrameInOrder(t *testing.T) {
	sizes := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(1e-6, 1), rapid.Float64Range(1, 1e15), rapid.Float64Range(-1e6, -1e-3))
	rapid.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOfN(sizes, 1, 4).Draw(t, "values")
		panel := Panel{Values: [][]Value{{{Y: math.NaN()}}}}
		for _, y := range numbers {
			panel.Values[0] = append(panel.Values[0], Value{Y: y})
		}
		up, labelled := newVertical(panel), 0
		for _, tick := range up.ticks {
			if numbers = append(numbers, tick.value); tick.markup != "" {
				labelled++
			}
		}
		slices.Sort(numbers)
		below := -1e-6
		for _, y := range numbers {
			place := up.place(y)
			if !(place >= below-1e-6 && place <= plotHeight+1e-6) {
				t.Fatalf("%v lies at %v, after %v", y, place, below)
			}
			below = place
		}
		if labelled < 2 || labelled > 12 {
			t.Fatalf("the ticks are %v", up.ticks)
		}
	})
}

func TestNumbersLieToScale(t *testing.T) {
	middle := plotWidth / 2
	if even, decades := toScale([]string{"1", "2", "3"}), toScale([]string{"1", "10", "100"}); even[1] != middle || math.Abs(decades[1]-middle) > 1e-9 {
		t.Errorf("got %v and %v", even, decades)
	}
	for _, labels := range [][]string{{"2", "1"}, {"1"}, {"1", "ring"}, {"NaN", "1"}, {"1", "inf"}} {
		if toScale(labels) != nil {
			t.Errorf("%q were put to scale", labels)
		}
	}
}

func TestTextStaysTextAndStoppedRunsShow(t *testing.T) {
	const name = `</text><script>&"`
	var svg strings.Builder
	err := Figure{Title: name, Series: []string{name}, Notes: []string{name}, Rows: []Row{{
		Title: name, Axis: name, Labels: []string{name, "\x00\xff", "c"}, Joined: true,
		Panels: []Panel{{Axis: name, Values: [][]Value{{{Y: 1}, {Y: math.NaN()}, {Y: 2, Open: true, AtLeast: true}}}}},
	}}}.WriteSVG(&svg)
	var parsed struct {
		Texts []string `xml:"text"`
		Paths []struct {
			Fill string `xml:"fill,attr"`
		} `xml:"path"`
	}
	if err != nil || xml.Unmarshal([]byte(svg.String()), &parsed) != nil || strings.Contains(svg.String(), "NaN") {
		t.Fatalf("%v in\n%s", err, &svg)
	}
	fills := map[string]int{}
	for _, path := range parsed.Paths {
		fills[path.Fill]++
	}
	shown := len(slices.DeleteFunc(parsed.Texts, func(text string) bool { return text != name }))
	if shown != 7 || fills["white"] != 1 || fills[colours[0]] != 2 {
		t.Errorf("the name shows %d times, and the fills are %v", shown, fills)
	}
}
