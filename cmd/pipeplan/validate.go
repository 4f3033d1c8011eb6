package main

import "github.com/urfave/cli/v2"

func validateCommand() *cli.Command {
	return &cli.Command{Name: "validate", Usage: "check the inputs, and list all that is wrong or doubtful", Action: notBuilt}
}
