package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/pipeplan/pipeplan/model"
)

// A quick run shows no progress. A terminal's one line is redrawn often, and a log gets few lines.
const (
	firstProgress  = time.Second
	redrawProgress = 250 * time.Millisecond
	logProgress    = 5 * time.Second
)

// progress shows the state of a long run on standard error. It keeps its own time, so it goes on
// while the planner has nothing new to say.
type progress struct {
	week       string // blank unless the run is one of a batch
	started    time.Time
	quit, done chan struct{}

	mutex  sync.Mutex
	latest model.Progress
}

func startProgress(week string) *progress {
	p := &progress{week: week, started: time.Now(), quit: make(chan struct{}), done: make(chan struct{}),
		latest: model.Progress{Objective: math.Inf(1)}}
	go p.show()
	return p
}

func (p *progress) update(latest model.Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.latest = latest
}

func (p *progress) stop() {
	close(p.quit)
	<-p.done
}

func (p *progress) show() {
	defer close(p.done)
	timer, drawn := time.NewTimer(firstProgress), 0
	defer timer.Stop()
	for {
		select {
		case <-p.quit:
			if drawn > 0 {
				fmt.Fprintf(os.Stderr, "\r%s\r", strings.Repeat(" ", drawn))
			}
			return
		case <-timer.C:
		}
		p.mutex.Lock()
		latest, elapsed := p.latest, time.Since(p.started)
		p.mutex.Unlock()
		line := progressLine(latest, elapsed)
		if logIsOnScreen && p.week == "" {
			fmt.Fprintf(os.Stderr, "\r%-*s", drawn, line)
			drawn = max(drawn, len(line))
			timer.Reset(redrawProgress)
			continue
		}
		event := logger.Info().Str("step", string(latest.Step)).Float64("seconds", elapsed.Seconds()).Float64("lower_bound", latest.LowerBound)
		if !math.IsInf(latest.Objective, 1) {
			event = event.Float64("objective", latest.Objective)
		}
		if p.week != "" {
			event, line = event.Str("week", p.week), p.week+": "+line
		}
		event.Msg(line)
		timer.Reset(logProgress)
	}
}

func progressLine(p model.Progress, elapsed time.Duration) string {
	seconds := int(elapsed.Seconds())
	if math.IsInf(p.Objective, 1) {
		return fmt.Sprintf("%d s: working out a first plan", seconds)
	}
	gap := 0.0
	if p.Objective > 0 {
		gap = max(p.Objective-p.LowerBound, 0) / p.Objective
	}
	return fmt.Sprintf("%d s: best plan so far %.0f, within %.3g%% of the optimum", seconds, p.Objective, 100*gap)
}
