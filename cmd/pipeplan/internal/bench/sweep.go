package bench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Sweep is the arguments of `pipeplan generate`, in which a flag may have a list of values, as in
// "discsp --variables 20 --tightness 0.3,0.4,0.5". Several lists move together.
type Sweep struct {
	words  []string
	lists  map[int][]string // by the place of the word that they stand for
	points int
}

// ParseSweep reads a sweep. Whoever makes the instances checks the kind and the flags.
func ParseSweep(text string) (Sweep, error) {
	s := Sweep{lists: map[int][]string{}}
	for _, word := range strings.Fields(text) {
		if flag, value, joined := strings.Cut(word, "="); joined && strings.Contains(value, ",") {
			s.words = append(s.words, flag, value)
		} else {
			s.words = append(s.words, word)
		}
	}
	if len(s.words) == 0 {
		return s, fmt.Errorf("name a kind from `pipeplan generate --help`, and its flags")
	}
	for i, word := range s.words {
		values := strings.Split(word, ",")
		switch {
		case len(values) == 1:
			continue
		case i == 0 || !strings.HasPrefix(s.words[i-1], "-") || slices.Contains(values, ""):
			return s, fmt.Errorf("%q is not a flag's list of values; write it as --tightness 0.3,0.4,0.5", word)
		case s.points > 0 && len(values) != s.points:
			return s, fmt.Errorf("lists move together, so they must be equally long; repeat --generate for another sweep")
		}
		s.lists[i], s.points = values, len(values)
	}
	s.points = max(s.points, 1)
	return s, nil
}

// Shortened keeps the first points.
func (s Sweep) Shortened(points int) Sweep {
	s.points = min(s.points, points)
	return s
}

// Family gives each point so many instances, seeded from firstSeed on. It makes each point's first
// at once, so that a mistake shows before any run.
func (s Sweep) Family(instances int, firstSeed uint64, generate func(args []string, seed uint64) (Subject, error)) (Family, error) {
	if instances > mostRuns/s.points {
		return Family{}, fmt.Errorf("that is over the limit of %d runs; use fewer instances", mostRuns)
	}
	var fixed, axes []string
	for i, word := range s.words {
		if s.lists[i+1] != nil {
			axes = append(axes, strings.TrimLeft(word, "-"))
		} else if s.lists[i] == nil {
			fixed = append(fixed, word)
		}
	}
	family := Family{Name: strings.Join(fixed, " "), Axis: strings.Join(axes, ", "), Swept: len(axes) > 0}
	if !family.Swept {
		family.Axis = "kind"
	}
	for p := range s.points {
		args, point := s.at(p)
		if _, err := generate(args, firstSeed); err != nil {
			return family, err
		}
		for i := range uint64(instances) {
			point.Instances = append(point.Instances, Instance{
				Name: strings.Join(args, " ") + " --seed " + strconv.FormatUint(firstSeed+i, 10),
				Make: func() (Subject, error) { return generate(args, firstSeed+i) },
			})
		}
		family.Points = append(family.Points, point)
	}
	return family, nil
}

func (s Sweep) at(point int) ([]string, Point) {
	args := slices.Clone(s.words)
	var values []string
	for i := range args {
		if list := s.lists[i]; list != nil {
			args[i], values = list[point], append(values, list[point])
		}
	}
	if values == nil {
		values = args[:1]
	}
	return args, Point{Label: strings.Join(values, ", ")}
}
