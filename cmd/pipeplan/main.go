// Pipeplan plans a week of fuel movements through a pipeline network, from the planner's own
// workbooks. Run `pipeplan --help` for its commands; docs/commands.md describes them.
//
// Each command is a file that turns flags into one call to a library. Results go to standard
// output, and progress, notes and errors to standard error.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/urfave/cli/v2"

	_ "github.com/pipeplan/pipeplan/cmd/pipeplan/internal/headroom"
)

// release is set by `make dist`.
var release string

func main() {
	os.Exit(run(os.Args))
}

func commands() []*cli.Command {
	return []*cli.Command{
		planCommand(), validateCommand(), templateCommand(), batchCommand(), compareCommand(), verifyCommand(), exportCommand(),
		splitCommand(), brokerCommand(), agentCommand(),
		solveCommand(), generateCommand(), benchCommand(),
	}
}

func run(args []string) int {
	// The first Ctrl-C ends the command's context, so that it can hand over what it has.
	// A second one ends the process.
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer restoreSignals()
	context.AfterFunc(ctx, restoreSignals)

	app := newApp()
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, args)
	}
	return finish(err)
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "pipeplan",
		Usage:     "plan a week of fuel movements through a pipeline network",
		UsageText: "pipeplan COMMAND [ARGUMENT...] [FLAG...]",
		Description: `Start with an empty workbook, fill it in, and plan it:

    pipeplan template -o week.xlsx
    pipeplan plan week.xlsx -o plan.xlsx --html plan.html

"pipeplan COMMAND --help" explains each command.
Exit status: 0 done, 1 failed, 2 bad input or usage, 3 the plan breaks a limit (plan --strict, verify).`,
		Version:                   version(),
		Commands:                  commands(),
		DisableSliceFlagSeparator: true, // a comma may be a decimal comma
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              onUsageError,
		Action:                    unknownCommand,
	}
	prepare(app.Commands)
	cli.FlagStringer = folded(cli.FlagStringer)
	return app
}

// prepare gives every command the shared handling of usage errors and logs.
func prepare(commands []*cli.Command) {
	for _, command := range commands {
		command.HideHelpCommand = true // a file may be named "help"
		command.OnUsageError = onUsageError
		if len(command.Subcommands) > 0 {
			prepare(command.Subcommands)
			if command.Action == nil {
				command.Action = unknownCommand
			}
			continue
		}
		command.Flags = append(command.Flags, logFlags()...)
		action := command.Action
		command.Action = func(c *cli.Context) error {
			startLog(c)
			return action(c)
		}
	}
}

// version is the release, or failing that what the Go toolchain recorded of the commit.
func version() string {
	if release != "" {
		return release
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" && build.Main.Version != "(devel)" {
		return build.Main.Version
	}
	return "development"
}
