// Versus measures pipeplan beside MILP solvers that are given the model which it exports.
// It prints a Markdown table of whole-process time and peak memory, with the ratios. `make bench` runs it.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"
)

// task is a case, and what is asked of every solver.
type task struct {
	name     string
	generate string        // the flags that make it; blank for a reference case
	gap      float64       // to certify
	budget   time.Duration // if set, the best plan in this time is asked for instead
	alone    bool          // too large for the peers
}

var tasks = []task{
	{name: "saopaulo"},
	{name: "saopaulo-fine"},
	{name: "saopaulo-nominated"},
	{name: "saopaulo-outage"},
	{name: "net-12x3"},
	{name: "net-12x3-outage"},
	{name: "net-50x5", gap: 0.001},
	{name: "net-100x8", gap: 0.001},
	{name: "net-200x8", gap: 0.001},
	{name: "net-1000x8", gap: 0.001},
	{name: "net-50x5-outage", budget: 10 * time.Second},
	{name: "generated-12x3-outage", generate: "--bases 12 --products 3 --lot 1000 --outages 2 --seed 1"},
	{name: "generated-50x5", generate: "--bases 50 --products 5 --lot 1000 --seed 1", gap: 0.001},
	{name: "generated-200x8", generate: "--bases 200 --products 8 --seed 1", gap: 0.001},
	{name: "generated-50x5-outage", generate: "--bases 50 --products 5 --lot 1000 --outages 6 --seed 1", budget: 10 * time.Second},
	{name: "generated-10000x8", generate: "--bases 10000 --products 8 --seed 1", gap: 0.001, alone: true},
}

func main() {
	log.SetFlags(0)
	product := flag.String("pipeplan", "bin/pipeplan", "the program to measure")
	cases := flag.String("cases", "../shared/cases", "the folder of reference cases")
	script := flag.String("wasm", ".ci/highs.mjs", "runs the npm package of HiGHS, if there is no highs on PATH")
	limit := flag.Duration("limit", time.Minute, "the most that one run may take")
	only := flag.String("only", "", "a regular expression for the cases to run")
	flag.Parse()
	chosen, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	scratch, err := os.MkdirTemp("", "versus")
	if err != nil {
		log.Fatal(err)
	}
	b := bench{product: *product, cases: *cases, scratch: scratch, limit: *limit, peers: []contender{cbc(), highs(*script)}}
	err = b.run(chosen)
	os.RemoveAll(scratch)
	if err != nil {
		log.Fatal(err)
	}
}

type bench struct {
	product, cases, scratch string
	limit                   time.Duration
	peers                   []contender
}

func (b *bench) run(chosen *regexp.Regexp) error {
	fmt.Printf("%s/%s, %d cores\n\n| Case | Asked for | pipeplan | %s | %s | Against the better peer |\n|%s\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.peers[0].name, b.peers[1].name, strings.Repeat(" --- |", 6))
	var largest outcome // of the cases that the peers ran too
	var largestName string
	for _, t := range tasks {
		if !chosen.MatchString(t.name) {
			continue
		}
		ours, theirs, err := b.measure(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		cells := []string{t.name, t.asked(), ours.cell(t), "", "", ""}
		for i, peer := range theirs {
			cells[3+i] = peer.cell(t)
		}
		switch {
		case !t.alone:
			cells[5] = verdict(t, ours, theirs)
			if t.budget == 0 && ours.memory > largest.memory {
				largest, largestName = ours, t.name
			}
		case largestName != "":
			cells[5] = fmt.Sprintf("%.1f× the time of %s", ours.seconds/largest.seconds, largestName)
		}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
	return nil
}

// measure runs every solver on a task, and checks that none proves what another's plan refutes.
func (b *bench) measure(t task) (ours outcome, theirs []outcome, err error) {
	input, model := filepath.Join(b.cases, t.name), filepath.Join(b.scratch, t.name+".lp")
	if t.generate != "" {
		input = filepath.Join(b.scratch, t.name)
		if _, _, err := execute(b.limit, append([]string{b.product, "generate", "network", "-o", input}, strings.Fields(t.generate)...)); err != nil {
			return ours, nil, err
		}
	}
	limit := b.limit
	if t.budget > 0 {
		limit = t.budget
	}
	if ours, err = pipeplan(b.product).measure(input, t.gap, limit); err != nil || t.alone {
		return ours, nil, err
	}
	if _, _, err := execute(b.limit, []string{b.product, "export", input, "-o", model}); err != nil {
		return ours, nil, err
	}
	relaxed, err := withContinuousTanks(model)
	if err != nil {
		return ours, nil, err
	}
	for _, peer := range b.peers {
		var runs []outcome
		for _, formulation := range []string{model, relaxed} {
			got, err := peer.measure(formulation, t.gap, limit)
			if err != nil {
				return ours, nil, err
			}
			if ours.bound > got.objective*(1+1e-7) {
				return ours, nil, fmt.Errorf("pipeplan proves %.2f, but %s has a plan at %.2f", ours.bound, peer.name, got.objective)
			}
			runs = append(runs, got)
		}
		theirs = append(theirs, t.best(runs))
	}
	return ours, theirs, nil
}

// withContinuousTanks writes the model again with only the flows declared whole. The tanks' variables
// come out whole either way, and which form a peer solves faster varies from case to case.
func withContinuousTanks(model string) (path string, err error) {
	text, err := os.ReadFile(model)
	if err != nil {
		return "", err
	}
	rows, whole, found := strings.Cut(string(text), "\nGenerals\n")
	if !found {
		return "", fmt.Errorf("%s has no whole variables", model)
	}
	whole = regexp.MustCompile(`(?m)^ (within|below|above).*\n`).ReplaceAllString(whole, "")
	path = strings.TrimSuffix(model, ".lp") + "-continuous.lp"
	return path, os.WriteFile(path, []byte(rows+"\nGenerals\n"+whole), 0o600)
}
