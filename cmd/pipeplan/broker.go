package main

import "github.com/urfave/cli/v2"

func brokerCommand() *cli.Command {
	return &cli.Command{Name: "broker", Usage: "carry the messages between companies that plan together", Action: notBuilt}
}
