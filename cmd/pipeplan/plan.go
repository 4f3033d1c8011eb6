package main

import "github.com/urfave/cli/v2"

func planCommand() *cli.Command {
	return &cli.Command{Name: "plan", Usage: "plan a week, and write its reports", Action: notBuilt}
}
