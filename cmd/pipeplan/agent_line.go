package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/solver/broker"
)

// lineFlags say who an agent is, and how it reaches the others.
func lineFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "owner", Usage: "the company's `NAME`, as in the network's bases"},
		&cli.StringFlag{Name: "broker", Value: "nats://" + broker.DefaultAddress, Usage: "the broker's `URL`, or those of a NATS cluster with commas between"},
		&cli.StringFlag{Name: "credentials", Usage: "the company's credentials `FILE`, from the broker's keys folder or for a NATS cluster"},
		&cli.StringFlag{Name: "run", Value: "plan", Usage: "a `NAME` that all companies give, to keep apart runs that go on at one time"},
		&cli.StringFlag{Name: "audit", Usage: "record every message that this process sends in `FILE`, one JSON object a line"},
	}
}

func waitFlags() []cli.Flag {
	const category = "Waiting:"
	return []cli.Flag{
		&cli.StringFlag{Name: "wait", Category: category, Value: "1h", Usage: "give up if the broker and all companies have not joined within `TIME`; 0 for no limit"},
		&cli.StringFlag{Name: "peer-timeout", Category: category, Value: broker.DefaultPeerTimeout.String(), Usage: "take a company for dead once its agent has been silent for `TIME`; a busy one is never silent"},
		&cli.StringFlag{Name: "broker-timeout", Category: category, Value: broker.DefaultBrokerTimeout.String(), Usage: "give up if a lost broker is not back within `TIME`"},
	}
}

func agentTLSFlags() []cli.Flag {
	return tlsFlags("show the certificate in `FILE` to a broker that asks for one", "insist on TLS, and trust the authority in `FILE` in place of the system's")
}

func lineOptions(c *cli.Context) (broker.Options, error) {
	line := broker.Options{URL: c.String("broker"), Credentials: c.String("credentials"), TLS: tlsFiles(c), Run: c.String("run"),
		Notify: func(sentence string) { logger.Info().Msg(sentence) }}
	for _, flag := range []struct {
		name  string
		value *time.Duration
		least time.Duration
	}{{"wait", &line.JoinTimeout, 0}, {"peer-timeout", &line.PeerTimeout, time.Second}, {"broker-timeout", &line.BrokerTimeout, time.Second}} {
		var err error
		if *flag.value, err = parseTime(c.String(flag.name)); err != nil || *flag.value < flag.least {
			return line, usageErrorf("--%s cannot be %q; give a time such as 30s or 5m, and at least %v", flag.name, c.String(flag.name), flag.least)
		}
	}
	return line, nil
}

const networkTerm = "network "

// agentTerms are what all agents must have in common to stay in step. Tables are compared by their
// content, so the same network may be a workbook here and CSV files there.
func agentTerms(tables map[string][]byte, o model.Options) map[string]string {
	terms := map[string]string{"pipeplan version": version(), "--gap": strconv.FormatFloat(o.Gap, 'f', -1, 64), "--algorithm": o.Algorithm,
		"--preprocess": o.Preprocess, "--values": o.Values, "--order": o.Order, "--structure": o.Structure, "--seed": strconv.FormatUint(o.Seed, 10)}
	for name, value := range o.Variants {
		terms["--option "+name] = value
	}
	for _, table := range sharedTables {
		sum := sha256.Sum256(tables[table+".csv"])
		terms[networkTerm+table] = fmt.Sprintf("%x", sum[:12])
	}
	return terms
}

// joinCompanies waits for the others, and words a refusal for a planner.
func joinCompanies(ctx context.Context, line broker.Options) (*broker.Peers, error) {
	peers, err := broker.Join(ctx, line)
	mismatch, differs := errors.AsType[*broker.MismatchError](err)
	switch {
	case err == nil:
		logger.Info().Msg("all have joined: " + strings.Join(line.Members, ", "))
		return peers, nil
	case !differs && ctx.Err() != nil:
		return nil, errInterrupted
	case !differs:
		return nil, err
	}
	var causes []string
	for _, d := range mismatch.Differences {
		cause := fmt.Sprintf("%s has a different %s: %s there, and %s here; all must run the same pipeplan", d.Member, d.Term, d.Theirs, d.Ours)
		if table, ok := strings.CutPrefix(d.Term, networkTerm); ok {
			cause = fmt.Sprintf("%s has a different network file: its %s table differs from this one's, in its rows or their order; all must use the same file", d.Member, table)
		} else if strings.HasPrefix(d.Term, "--") {
			cause = fmt.Sprintf("%s has different options: %s is %q there, and %q here; all must give the same", d.Member, d.Term, d.Theirs, d.Ours)
		}
		causes = append(causes, cause)
	}
	return nil, usageErrorf("%s", strings.Join(causes, "\n"))
}

// agreeOnLimits settles what may differ between companies: the shortest time limit holds for all,
// and all go on through a stall if one has named a limit.
func agreeOnLimits(ctx context.Context, peers *broker.Peers, owners []string, options *model.Options) error {
	type limits struct {
		Seconds float64 `json:"time_limit_seconds"`
		Patient bool    `json:"patient"`
	}
	own, err := json.Marshal(limits{options.TimeLimit.Seconds(), options.Patient})
	if err != nil {
		return err
	}
	all, err := peers.Exchange(ctx, slices.Repeat([][]byte{own}, peers.Count()))
	if err != nil {
		return err
	}
	hastiest := ""
	for i, owner := range owners {
		var theirs limits
		if i == peers.Self() {
			continue
		}
		if json.Unmarshal(all[i], &theirs) != nil {
			return fmt.Errorf("%s sent a malformed message", owner)
		}
		options.Patient = options.Patient || theirs.Patient
		if limit := time.Duration(theirs.Seconds * 1e9); limit > 0 && (options.TimeLimit == 0 || theirs.Seconds < options.TimeLimit.Seconds()) {
			options.TimeLimit, hastiest = limit, owner
		}
	}
	if hastiest != "" {
		logger.Info().Msgf("the time limit is %v, as %s asked", options.TimeLimit, hastiest)
	}
	return nil
}
