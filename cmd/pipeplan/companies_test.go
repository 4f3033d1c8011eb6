package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"
)

func saoPauloTables(t testing.TB) string { return inRepository(t, "examples", "saopaulo", "csv") }

// rewritten copies a folder of tables, with some text replaced in them.
func rewritten(t testing.TB, folder string, oldNew ...string) string {
	t.Helper()
	copied := t.TempDir()
	tables, _ := filepath.Glob(filepath.Join(folder, "*.csv"))
	for _, table := range tables {
		content, err := os.ReadFile(table)
		if err == nil {
			err = os.WriteFile(filepath.Join(copied, filepath.Base(table)), []byte(strings.NewReplacer(oldNew...).Replace(string(content))), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return copied
}

func TestCompaniesReachTheCentralPlanTwiceOnOneBroker(t *testing.T) {
	t.Parallel()
	week := rewritten(t, saoPauloTables(t), "coast", "../São *.>/S.A.", "inland", "Network")
	c := newConsortium(t, week)
	c.broker.kill()
	agents := c.agents()
	agents[0].says("waiting for the broker")
	c.startBroker()
	first := c.joined(agents)
	c.isCentralOptimum(first, week)

	agents = []*process{c.agent(c.owners[2], "--time-limit", "7m")}
	agents[0].says("waiting for " + c.owners[0] + " and " + c.owners[1])
	second := c.joined(append(agents, c.agent(c.owners[1]), c.agent(c.owners[0])))
	agents[0].says("the time limit is 5m0s")
	if !slices.Equal(first.Flows, second.Flows) || first.Traffic.Rounds != second.Traffic.Rounds || first.Traffic.Messages != 6*first.Traffic.Rounds {
		t.Errorf("the runs differ, or a round is not one message between each two: %+v and %+v", first.Traffic, second.Traffic)
	}
}

// bare connects to the broker with an owner's key, and not as an agent would.
func (c *consortium) bare(owner string) *nats.Conn {
	c.Helper()
	var file struct {
		Seed string `json:"nkey_seed"`
	}
	json.Unmarshal(c.read("keys/"+owner+".creds"), &file)
	key, err := nkeys.FromSeed([]byte(file.Seed))
	if err != nil {
		c.Fatal(err)
	}
	public, _ := key.PublicKey()
	conn, err := nats.Connect("nats://"+c.address, nats.Nkey(public, key.Sign))
	if err != nil {
		c.Fatal(err)
	}
	c.Cleanup(conn.Close)
	return conn
}

func sealed(text string) []byte {
	return binary.LittleEndian.AppendUint32([]byte(text), crc32.Checksum([]byte(text), crc32.MakeTable(crc32.Castagnoli)))
}

func (c *consortium) wroteNoPlan() {
	c.Helper()
	if plans, _ := filepath.Glob(c.path("*.json")); plans != nil {
		c.Errorf("there are plans: %v", plans)
	}
}

func TestCompaniesAreRefusedWithTheCause(t *testing.T) {
	t.Parallel()
	c := newConsortium(t, saoPauloTables(t))
	c.agent("coast", "--credentials", newConsortium(t, saoPauloTables(t)).path("keys/coast.creds")).ends(2, "refused the credentials")
	c.agent("coast", "--credentials", "keys/inland.creds").ends(2, "are those of inland")
	c.write("forged.creds", bytes.ReplaceAll(c.read("keys/inland.creds"), []byte("inland"), []byte("coast")))
	c.agent("coast", "--credentials", "forged.creds").ends(2, "does not let these credentials act as coast", "Permissions Violation")

	odd := c.agentOn(rewritten(t, c.path("network"), "lot,1000", "lot,500"), "coast")
	for _, agent := range []*process{c.agent("carrier"), c.agent("inland")} {
		agent.ends(2, "coast has a different network file: its settings table")
	}
	odd.ends(2, "carrier has a different network file")

	odd = c.agent("coast", "--gap", "1%")
	for _, agent := range []*process{c.agent("carrier"), c.agent("inland")} {
		agent.ends(2, `coast has different options: --gap is "0.01" there, and "0.0001" here`)
	}
	odd.ends(2, "inland has different options")

	waiting := c.agent("carrier")
	waiting.says("waiting for coast and inland")
	for _, owner := range []string{"coast", "inland"} {
		c.bare(owner).Publish("pipeplan.plan.carrier."+owner, sealed(`{"protocol": 99, "kind": "hello", "session": ["a new shape"]}`))
	}
	waiting.ends(2, "coast has a different protocol version: 99 there, and 1 here")
	c.wroteNoPlan()
}

func TestCompaniesOutliveASecondAgentAndMalformedMessages(t *testing.T) {
	t.Parallel()
	c := newConsortium(t, saoPauloTables(t))
	conn := c.bare("inland")
	garble := func() {
		for _, message := range [][]byte{nil, []byte("F"), []byte("{"), bytes.Repeat([]byte("F"), 100), sealed("[]"), sealed(`{"protocol": 1, "kind": "leave", "session": "x", "reason": "none"}`)} {
			conn.Publish("pipeplan.plan.coast.inland", message)
		}
	}
	first := c.agent("coast")
	first.says("waiting for")
	garble()
	first.says("ignored a malformed message from inland")
	c.agent("coast").ends(2, "another agent is already connected as coast")
	c.relay(4 * time.Millisecond)
	agents := []*process{first, c.agent("carrier"), c.agent("inland")}
	first.says("all have joined")
	garble()
	c.isCentralOptimum(c.joined(agents), saoPauloTables(t))
}

func TestCompaniesOutliveARestartOfTheBroker(t *testing.T) {
	t.Parallel()
	c := newConsortium(t, saoPauloTables(t))
	agents := c.midRun()
	c.broker.kill()
	for _, agent := range agents {
		agent.says("lost the broker")
	}
	c.startBroker()
	c.isCentralOptimum(c.joined(agents), saoPauloTables(t))
}

func TestCompaniesNameAKilledAgentAndWriteNoPlan(t *testing.T) {
	t.Parallel()
	c := newConsortium(t, saoPauloTables(t))
	agents := c.midRun("--peer-timeout", "3", "--audit", "OWNER.audit")
	agents[1].kill()
	for _, agent := range []*process{agents[0], agents[2]} {
		agent.ends(1, "no plan was agreed", "coast has been silent for 3s")
	}
	c.wroteNoPlan()
	if !bytes.Contains(c.read("carrier.audit"), []byte(`"kind":"leave"`)) {
		t.Error("the audit of a failed run is not whole")
	}
}

func TestCompaniesStopTogetherWhenOneIsInterrupted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a test cannot press Ctrl-C there")
	}
	t.Parallel()
	c := newConsortium(t, saoPauloTables(t))
	agents := c.midRun("--audit", "OWNER.audit")
	agents[2].Process.Signal(os.Interrupt)
	if plan := c.joined(agents); plan.Stopped == "time_limit" || !bytes.Contains(c.read("inland.audit"), []byte("asks to stop")) {
		t.Errorf("it ended as %s, %q, and perhaps was never asked to", plan.Status, plan.Stopped)
	}
	mustRun(t, c.folder, "pipeplan", "verify", saoPauloTables(t), "--plan", "joined.json")
	c.broker.Process.Signal(os.Interrupt)
	c.broker.ends(0)
}

// Brokers find their keys by these names, so they must never change.
func TestOwnerFileNames(t *testing.T) {
	for owner, want := range map[string]string{"coast": "coast", "São & Cia (SP)": "São & Cia (SP)", "v1.2": "v1.2",
		"a/b": "a_b-c14cddc0", "Acme S.A.": "Acme S_A-ee98814a", "..": "5ec1f7e7", "Network": "Network-1744b964", "nul.x": "nul_x-4f25bf65", "-o": "o-29272c47"} {
		if got := ownerFileName(owner); got != want {
			t.Errorf("%q is %q, want %q", owner, got, want)
		}
	}
}
