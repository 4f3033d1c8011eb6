package main

import "github.com/urfave/cli/v2"

func batchCommand() *cli.Command {
	return &cli.Command{Name: "batch", Usage: "plan many weeks over one network", Action: notBuilt}
}
