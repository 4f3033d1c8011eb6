package main

import "github.com/urfave/cli/v2"

func splitCommand() *cli.Command {
	return &cli.Command{Name: "split", Usage: "divide a scenario into the shared network and one input per company", Action: notBuilt}
}
