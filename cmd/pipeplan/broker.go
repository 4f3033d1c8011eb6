package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/solver/broker"
)

func brokerCommand() *cli.Command {
	return &cli.Command{
		Name:      "broker",
		Usage:     "carry the messages between the companies' agents",
		UsageText: "pipeplan broker NETWORK --keys FOLDER [--listen HOST:PORT] [--tls-cert FILE --tls-key FILE]",
		Description: `Runs a NATS server until Ctrl-C. It solves nothing, and needs of the network only the owners' names.
It keeps OWNER.creds for each of them in the keys folder, and makes those that are missing. With its file,
a company can read only what is sent to it, and send only as itself.

    pipeplan broker network.xlsx --keys keys
    pipeplan broker network.xlsx --keys keys --listen 0.0.0.0:4222 --tls-cert broker.pem --tls-key broker.key

It may be stopped and started again in the middle of a run. docs/companies.md says more.`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "keys", Usage: "keep the companies' credentials in `FOLDER`"},
			&cli.StringFlag{Name: "listen", Value: broker.DefaultAddress, Usage: "listen on `HOST:PORT`; the default serves this machine only, and port 0 picks a free one"},
			&cli.BoolFlag{Name: "permissions", DisableDefaultText: true, Usage: "only print the permissions that each company needs on another NATS server"},
			decimalFlag(),
		}, tlsFlags("take only TLS connections, with the certificate in `FILE`", "admit only agents with a certificate from the authority in `FILE`")...),
		Action: runBroker,
	}
}

func tlsFlags(certificate, authority string) []cli.Flag {
	const category = "TLS, with files in PEM form:"
	return []cli.Flag{
		&cli.StringFlag{Name: "tls-cert", Category: category, Usage: certificate},
		&cli.StringFlag{Name: "tls-key", Category: category, Usage: "the certificate's private key, in `FILE`"},
		&cli.StringFlag{Name: "tls-ca", Category: category, Usage: authority},
	}
}

func tlsFiles(c *cli.Context) broker.TLS {
	return broker.TLS{Cert: c.String("tls-cert"), Key: c.String("tls-key"), CA: c.String("tls-ca")}
}

func runBroker(c *cli.Context) error {
	if !c.Args().Present() {
		return usageErrorf("broker needs the network, which `pipeplan split` writes: `pipeplan broker network.xlsx --keys keys`")
	}
	if c.String("keys") == "" && !c.Bool("permissions") {
		return usageErrorf("broker needs a folder for the companies' credentials: --keys keys")
	}
	input, err := importers.ReadScenario(c.Args().Slice(), importers.ScenarioOptions{Decimal: c.String("decimal"), Partial: true})
	if err != nil {
		return err
	}
	owners, credentials := model.Owners(input.Scenario), map[string]string{}
	if len(owners) == 0 {
		return usageErrorf("%s names no company; give each base an owner", c.Args().First())
	}
	if c.Bool("permissions") {
		return printPermissions(owners)
	}
	for _, owner := range owners {
		credentials[owner] = filepath.Join(c.String("keys"), ownerFileName(owner)+".creds")
	}
	server, err := broker.Serve(broker.ServerOptions{Listen: c.String("listen"), Credentials: credentials, TLS: tlsFiles(c),
		Notify: func(sentence string) { logger.Warn().Msg(sentence) }, Made: func(owner, path string) {
			logger.Info().Msgf("made %s; hand it to %s, and to nobody else", path, owner)
		}})
	if err != nil {
		return err
	}
	defer server.Close()
	defer useOneThread()()
	fmt.Printf("Listening on %s for %s. Ctrl-C stops it.\n", server.URL(), strings.Join(owners, ", "))
	<-c.Context.Done()
	return nil
}

// useOneThread suits work that is a chain of small hand-overs, where waking a second thread costs
// more than it saves. It returns a function that undoes it.
func useOneThread() (undo func()) {
	if os.Getenv("GOMAXPROCS") != "" {
		return func() {}
	}
	runtime.GOMAXPROCS(1)
	return runtime.SetDefaultGOMAXPROCS
}

// printPermissions writes a block for each owner's user, as a NATS server's configuration takes it.
func printPermissions(owners []string) error {
	for _, owner := range owners {
		publish, subscribe := broker.Permissions(owner)
		if _, err := fmt.Printf("# %s\npermissions: {publish: %q, subscribe: %q}\n", owner, publish, subscribe); err != nil {
			return cannotWrite(standardOutput, err)
		}
	}
	return nil
}
