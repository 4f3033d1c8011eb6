package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/reports"
	"github.com/pipeplan/pipeplan/solver/broker"
)

// agentTimeLimit is longer than plan's, since every round waits for the network.
const agentTimeLimit = 5 * time.Minute

// manyLanes is where a round's own work begins to outweigh its messages, and to gain from more cores.
const manyLanes = 8000

func agentCommand() *cli.Command {
	limits := limitFlags()
	limits[slices.IndexFunc(limits, func(f cli.Flag) bool { return f.Names()[0] == "time-limit" })] = timeLimitFlag(agentTimeLimit)
	return &cli.Command{
		Name:      "agent",
		Usage:     "plan one company's part, together with the other companies",
		UsageText: "pipeplan agent NETWORK OWN... --owner NAME --broker URL --credentials FILE [-o REPORT.xlsx] [--html PAGE.html] [--json PLAN.json]",
		Description: `Every company runs one, with the same NETWORK and its OWN figures, which stay on its machine. Together they
reach the plan that a central planner would, and each reports its own tanks and the links that touch them.
Agents may start in any order, even before the broker. The time limit counts from when all have joined.

    pipeplan agent network.xlsx coast.xlsx --owner coast --broker nats://127.0.0.1:4222 --credentials coast.creds -o plan.xlsx

Ctrl-C, like the time limit, has all companies stop with the best plan so far. If one dies, the others
name it and write no plan. docs/companies.md shows the set-up, and docs/privacy.md what the others learn.`,
		Flags:  slices.Concat(lineFlags(), reportFlags(), []cli.Flag{strictFlag(), decimalFlag()}, limits, waitFlags(), agentTLSFlags(), methodFlags()),
		Action: runAgent,
	}
}

func runAgent(c *cli.Context) error {
	if !c.Args().Present() || c.String("owner") == "" {
		return usageErrorf("agent needs the network, the company's own input and its name: `pipeplan agent network.xlsx coast.xlsx --owner coast --credentials coast.creds`")
	}
	options, err := planningOptions(c)
	if err != nil {
		return err
	}
	if !c.IsSet("time-limit") {
		options.TimeLimit = agentTimeLimit
	}
	line, err := lineOptions(c)
	if err != nil {
		return err
	}
	if err := checkAgentOutputs(c, line); err != nil {
		return err
	}
	company, err := readCompany(c)
	if err != nil {
		return err
	}
	line.Members = model.Owners(company.network.Scenario)
	line.Self, line.Terms = slices.Index(line.Members, company.network.Owner), agentTerms(company.tables, options)

	audit := newAudit(c.String("audit"), line.Members)
	defer audit.discard()
	if line.Audit, err = audit.start(); err != nil {
		return err
	}
	report := company.report
	result, traffic, err := planTogether(c.Context, company.network, options, line, audit)
	// What a failed run sent is as much worth a look.
	if auditErr := audit.finish(); err != nil || auditErr != nil {
		return errors.Join(err, auditErr)
	}
	report.Result, report.Traffic = result, &reports.Traffic{Rounds: traffic.Rounds, Messages: traffic.Messages, Bytes: traffic.Bytes}
	logger.Info().Int64("rounds", traffic.Rounds).Int64("messages", traffic.Messages).Int64("bytes", traffic.Bytes).Int64("upkeep", traffic.Upkeep).
		Msgf("all agree on the plan after %d rounds; %s sent %d messages of %d bytes in all", traffic.Rounds, company.network.Owner, traffic.Messages, traffic.Bytes)
	if err := deliver(c, report); err != nil {
		return err
	}
	return checkStrict(c, result.Plan.WithinLimits())
}

// checkAgentOutputs also keeps outputs off the credentials and certificates.
func checkAgentOutputs(c *cli.Context, line broker.Options) error {
	inputs := slices.DeleteFunc(append(c.Args().Slice(), line.Credentials, line.TLS.Cert, line.TLS.Key, line.TLS.CA), func(path string) bool { return path == "" })
	if err := checkReports(c, inputs); err != nil {
		return err
	}
	if path := c.String("audit"); c.IsSet("audit") && (path == "" || path == standardOutput) {
		return usageErrorf("--audit needs the name of a file")
	}
	return checkOutputs(inputs, append(reportOutputs(c, nil), output{flag: "--audit", path: c.String("audit")})...)
}

// planTogether joins the other companies, and returns a plan only if all of them hold it.
func planTogether(ctx context.Context, network *domain.Network, options model.Options, line broker.Options, audit *audit) (*model.Result, broker.Traffic, error) {
	peers, err := joinCompanies(ctx, line)
	if err != nil {
		return nil, broker.Traffic{}, err
	}
	if len(network.Lanes) < manyLanes {
		defer useOneThread()()
	}
	options.Peers = audit.explaining(peers)
	result, err := planWith(ctx, peers, line.Members, network, options)
	_ = peers.Close() // its one error is the audit's, which the audit reports
	return result, peers.Traffic(), err
}

func planWith(ctx context.Context, peers *broker.Peers, owners []string, network *domain.Network, options model.Options) (*model.Result, error) {
	// An interrupted run still has to agree on its plan.
	toTheEnd := context.WithoutCancel(ctx)
	if err := agreeOnLimits(toTheEnd, peers, owners, &options); err != nil {
		return nil, noPlan(err)
	}
	result, err := planWithProgress(ctx, network, options)
	if err == nil {
		err = peers.Agree(toTheEnd, fmt.Appendf(nil, "%s, objective %v, lower bound %v", result.Status, result.Objective, result.LowerBound))
	}
	if err != nil {
		return nil, noPlan(err)
	}
	roundEstimates(result.MarginalCosts)
	roundEstimates(result.HourValues)
	return result, nil
}

// roundEstimates keeps three digits. A marginal cost is often just another company's tariff, and a
// report travels further than an agent's messages do.
func roundEstimates(estimates []float64) {
	for i, x := range estimates {
		estimates[i], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	}
}

func noPlan(cause error) error {
	return fmt.Errorf("no plan was agreed, so none is written: %w", cause)
}
