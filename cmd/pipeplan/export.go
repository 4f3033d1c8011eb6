package main

import "github.com/urfave/cli/v2"

func exportCommand() *cli.Command {
	return &cli.Command{Name: "export", Usage: "write the model as an LP file, for any MILP solver to check", Action: notBuilt}
}
