package main

import "github.com/urfave/cli/v2"

func agentCommand() *cli.Command {
	return &cli.Command{Name: "agent", Usage: "plan one company's part, together with the other companies", Action: notBuilt}
}
