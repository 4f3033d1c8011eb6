package main

import "github.com/urfave/cli/v2"

func verifyCommand() *cli.Command {
	return &cli.Command{Name: "verify", Usage: "recompute a plan that was edited by hand", Action: notBuilt}
}
