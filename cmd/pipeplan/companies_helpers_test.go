package main

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// companiesPatience ends a test that would otherwise hang.
const companiesPatience = 3 * time.Minute

// process is a pipeplan that runs beside the test.
type process struct {
	*exec.Cmd
	t    testing.TB
	done chan struct{}

	mutex  sync.Mutex
	output bytes.Buffer // standard output and error together
}

func startProcess(t testing.TB, folder string, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), companiesPatience)
	p := &process{Cmd: exec.CommandContext(ctx, "pipeplan", args...), t: t, done: make(chan struct{})}
	p.Dir, p.Stdout, p.Stderr = folder, p, p
	t.Cleanup(cancel)
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() { p.Wait(); close(p.done) }()
	t.Cleanup(func() { <-p.done })
	return p
}

func (p *process) Write(text []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.Write(text)
}

func (p *process) said() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.String()
}

// says waits for some words, and returns what follows them.
func (p *process) says(words string) string {
	p.t.Helper()
	for ended := false; ; {
		if _, rest, found := strings.Cut(p.said(), words); found {
			return rest
		} else if ended {
			p.t.Fatalf("%q ended without saying %q:\n%s", p.Args, words, p.said())
		}
		select {
		case <-p.done:
			ended = true
		case <-time.After(5 * time.Millisecond):
		}
	}
}

func (p *process) ends(status int, words ...string) {
	p.t.Helper()
	if <-p.done; p.ProcessState.ExitCode() != status {
		p.t.Fatalf("%q ended with %v, not status %d:\n%s", p.Args, p.ProcessState, status, p.said())
	}
	for _, some := range words {
		p.says(some)
	}
}

func (p *process) kill() {
	p.Process.Kill()
	<-p.done
}

// consortium is a scenario that has been split, and its broker.
type consortium struct {
	testing.TB
	folder  string
	owners  []string
	broker  *process
	address string // the broker's
	url     string // what agents are given
}

func newConsortium(t testing.TB, inputs ...string) *consortium {
	t.Helper()
	c := &consortium{TB: t, folder: t.TempDir(), address: "127.0.0.1:0"}
	mustRun(t, c.folder, "pipeplan", slices.Concat([]string{"split", "--out", ".", "--format", "csv"}, inputs)...)
	c.startBroker()
	c.url = "nats://" + c.address
	return c
}

func (c *consortium) startBroker() {
	c.Helper()
	c.broker = startProcess(c, c.folder, "broker", "network", "--keys", "keys", "--listen", c.address)
	var owners string
	c.address, owners, _ = strings.Cut(c.broker.says("Listening on nats://"), " for ")
	owners, _, _ = strings.Cut(owners, ". Ctrl-C")
	c.owners = strings.Split(owners, ", ")
}

func (c *consortium) path(name string) string { return filepath.Join(c.folder, name) }

// agent starts an owner's agent. Flags that come later override the usual ones.
func (c *consortium) agent(owner string, flags ...string) *process {
	c.Helper()
	return c.agentOn("network", owner, flags...)
}

func (c *consortium) agentOn(network, owner string, flags ...string) *process {
	c.Helper()
	name := ownerFileName(owner)
	args := []string{"agent", network, name, "--owner", owner, "--broker", c.url, "--credentials", "keys/" + name + ".creds", "--json", name + ".json"}
	for _, flag := range flags {
		args = append(args, strings.ReplaceAll(flag, "OWNER", name))
	}
	return startProcess(c, c.folder, args...)
}

// agents starts every owner's agent. In flags, OWNER stands for its name.
func (c *consortium) agents(flags ...string) (all []*process) {
	c.Helper()
	for _, owner := range c.owners {
		all = append(all, c.agent(owner, flags...))
	}
	return all
}

type jointFlow struct {
	Link    string  `json:"link"`
	Product string  `json:"product"`
	Volume  float64 `json:"volume"`
	From    string  `json:"from"`
	To      string  `json:"to"`
}

// jointPlan is a company's plan document, or all of them joined.
type jointPlan struct {
	Format        int                                     `json:"format"`
	Status        string                                  `json:"status"`
	Stopped       string                                  `json:"stopped"`
	Objective     float64                                 `json:"objective"`
	LowerBound    float64                                 `json:"lower_bound"`
	TransportCost float64                                 `json:"transport_cost"`
	Flows         []jointFlow                             `json:"flows"`
	Stocks        []map[string]any                        `json:"stocks"`
	Traffic       struct{ Rounds, Messages, Bytes int64 } `json:"traffic"`
}

func (c *consortium) read(name string) []byte {
	c.Helper()
	content, err := os.ReadFile(c.path(name))
	if err != nil {
		c.Fatal(err)
	}
	return content
}

func (c *consortium) write(name string, content []byte) {
	c.Helper()
	if err := os.WriteFile(c.path(name), content, 0o600); err != nil {
		c.Fatal(err)
	}
}

// joined waits for the agents, checks that they agree on all that they share, and saves their plans
// together as joined.json.
func (c *consortium) joined(agents []*process) jointPlan {
	c.Helper()
	for _, agent := range agents {
		agent.ends(0, "all agree on the plan")
	}
	var whole jointPlan
	parts := make([]jointPlan, len(c.owners))
	for i, owner := range c.owners {
		part := &parts[i]
		if err := json.Unmarshal(c.read(ownerFileName(owner)+".json"), part); err != nil {
			c.Fatal(err)
		}
		if i == 0 {
			whole = jointPlan{Format: part.Format, Status: part.Status, Stopped: part.Stopped, Objective: part.Objective, LowerBound: part.LowerBound}
		}
		if part.Status != whole.Status || part.Objective != whole.Objective || part.LowerBound != whole.LowerBound {
			c.Errorf("%s has %s %v..%v, unlike %s", owner, part.Status, part.LowerBound, part.Objective, c.owners[0])
		}
		for _, flow := range part.Flows {
			if !slices.Contains(whole.Flows, flow) {
				whole.Flows = append(whole.Flows, flow)
			}
		}
		whole.TransportCost, whole.Stocks = whole.TransportCost+part.TransportCost, append(whole.Stocks, part.Stocks...)
		whole.Traffic.Rounds = part.Traffic.Rounds
		whole.Traffic.Messages += part.Traffic.Messages
		whole.Traffic.Bytes += part.Traffic.Bytes
	}
	for i, part := range parts {
		for _, flow := range whole.Flows {
			touches := slices.ContainsFunc(part.Stocks, func(stock map[string]any) bool { return stock["base"] == flow.From || stock["base"] == flow.To })
			if touches && !slices.Contains(part.Flows, flow) {
				c.Errorf("%s does not report %+v, and another company does", c.owners[i], flow)
			}
		}
	}
	document, _ := json.Marshal(whole)
	c.write("joined.json", document)
	return whole
}

// isCentralOptimum checks the joined plan against the whole scenario, and against one planner's plan of it.
func (c *consortium) isCentralOptimum(plan jointPlan, inputs ...string) {
	c.Helper()
	var verified struct {
		Objective float64
		Edit      struct {
			Best float64 `json:"best_objective"`
		}
	}
	document := mustRun(c, c.folder, "pipeplan", slices.Concat([]string{"verify", "--plan", "joined.json", "--json", "-"}, inputs)...)
	if err := json.Unmarshal(document, &verified); err != nil {
		c.Fatal(err)
	}
	best := verified.Edit.Best
	if plan.Status == "feasible" || math.Abs(verified.Objective-plan.Objective) > 1e-9*best || plan.Objective > best*(1+1e-4) || plan.LowerBound > best*(1+1e-9) {
		c.Errorf("the companies say %s %v..%v; their plan costs %v, and a central one %v", plan.Status, plan.LowerBound, plan.Objective, verified.Objective, best)
	}
}

// relay stands between the agents and the broker, on loopback. It delays all bytes, and keeps what agents send.
type relay struct {
	delay  time.Duration // each way
	passed atomic.Int64  // bytes from agents

	mutex   sync.Mutex
	streams []*bytes.Buffer
}

// relay has agents that start from now on reach the broker with this round trip.
func (c *consortium) relay(roundTrip time.Duration) *relay {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		c.Fatal(err)
	}
	c.Cleanup(func() { listener.Close() })
	r, target := &relay{delay: roundTrip / 2}, c.address
	c.url = "nats://" + listener.Addr().String()
	go func() {
		for {
			agent, err := listener.Accept()
			if err != nil {
				return
			}
			broker, err := net.Dial("tcp", target)
			if err != nil {
				agent.Close()
				continue
			}
			go r.carry(agent, broker, r.recorder())
			go r.carry(broker, agent, func([]byte) {})
		}
	}()
	return r
}

func (r *relay) recorder() func([]byte) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	stream := &bytes.Buffer{}
	r.streams = append(r.streams, stream)
	return func(data []byte) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		stream.Write(data)
		r.passed.Add(int64(len(data)))
	}
}

func (r *relay) carry(from, to net.Conn, record func([]byte)) {
	type parcel struct {
		due  time.Time
		data []byte
	}
	underWay := make(chan parcel, 1<<12)
	defer close(underWay)
	go func() {
		defer to.Close()
		for p := range underWay {
			time.Sleep(time.Until(p.due))
			to.Write(p.data)
		}
	}()
	for buffer := make([]byte, 1<<16); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		record(buffer[:n])
		underWay <- parcel{time.Now().Add(r.delay), bytes.Clone(buffer[:n])}
	}
}

// traffic is all that the agents have sent, one connection after another.
func (r *relay) traffic() (all []byte) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, stream := range r.streams {
		all = append(all, stream.Bytes()...)
	}
	return all
}

// midRun starts the agents behind a slow relay, and returns when they are some rounds into planning.
func (c *consortium) midRun(flags ...string) []*process {
	c.Helper()
	r := c.relay(4 * time.Millisecond)
	agents := c.agents(flags...)
	for _, agent := range agents {
		agent.says("all have joined")
	}
	for start, deadline := r.passed.Load(), time.Now().Add(time.Minute); r.passed.Load() < start+10_000 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	return agents
}
