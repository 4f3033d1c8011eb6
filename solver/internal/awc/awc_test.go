package awc

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp/discsptest"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

var awc = Algorithms[0]

func TestAgreesWithBacktracking(t *testing.T) {
	discsptest.NearTransition(t, awc, nil, 300)
	discsptest.Large(t, awc, nil)
}

func TestTranscriptOfARefutation(t *testing.T) {
	result := solvertest.Transcript(t, "triangle", discsptest.Clique(3, 2), awc, solvertest.Options{Order: "input"})
	if result.Status != driver.Infeasible {
		t.Errorf("got %s", result.Status)
	}
}

func TestNoNogoodIsSentTwiceAndPrioritiesOnlyRise(t *testing.T) {
	sent, priorities, highest := map[string]bool{}, map[[2]int]int{}, 0
	spied := discsptest.Spied(awc, func(from, to int, m agent.Message) {
		switch m := m.(type) {
		case nogood:
			key := fmt.Sprint(from, to, m)
			if sent[key] {
				t.Fatalf("sent twice: %s", key)
			}
			sent[key] = true
		case ok:
			if link := [2]int{from, to}; m.Priority < priorities[link] {
				t.Fatalf("x%d fell to %d", from, m.Priority)
			} else {
				priorities[link], highest = m.Priority, max(highest, m.Priority)
			}
		}
	})
	discsptest.Decide(t, discsptest.Clique(6, 5), spied, solvertest.Options{Delay: 3}, false)
	if len(sent) == 0 || highest == 0 {
		t.Errorf("%d nogoods, and no priority above %d", len(sent), highest)
	}
}

func TestLearningStopsAtTheMemoryLimit(t *testing.T) {
	result := solvertest.Run(t, discsptest.Clique(11, 10), awc, solvertest.Options{MemoryLimit: 1 << 20})
	if result.Status != driver.Unknown || !strings.Contains(result.Stopped, "memory") {
		t.Errorf("got %s: %q", result.Status, result.Stopped)
	}
}
