package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
)

// flagsFirst moves a command's flags ahead of its arguments, since urfave/cli takes whatever
// follows the first argument as more arguments. After "--", everything is an argument.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) > 2 && args[1] == "help" {
		args = slices.Concat(args[:1], args[2:], []string{"--help"})
	}
	var command *cli.Command
	start := 1
	for choices := app.Commands; start < len(args); start++ {
		i := slices.IndexFunc(choices, func(c *cli.Command) bool { return c.HasName(args[start]) })
		if i < 0 {
			break
		}
		command, choices = choices[i], choices[i].Subcommands
	}
	if command == nil {
		if len(args) > 1 && !strings.HasPrefix(args[1], "-") {
			return args[:2], nil // an unknown command, whose flags mean nothing
		}
		return args, nil
	}
	if len(command.Subcommands) > 0 {
		return args, nil
	}

	name := strings.Join(args[1:start], " ")
	flags, arguments := slices.Clone(args[:start]), []string{"--"}
	for i := start; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			arguments = append(arguments, args[i+1:]...)
			break
		}
		if len(arg) < 2 || arg[0] != '-' {
			arguments = append(arguments, arg)
			continue
		}
		spelling, _, hasValue := strings.Cut(arg, "=")
		if spelling == "-h" || spelling == "--help" || spelling == "-help" {
			return append(args[:start:start], "--help"), nil
		}
		flag := findFlag(command, spelling)
		if flag == nil {
			return nil, unknownFlag(name, command, spelling)
		}
		flags = append(flags, arg)
		if described, ok := flag.(cli.DocGenerationFlag); ok && described.TakesValue() && !hasValue {
			if i++; i == len(args) || strings.HasPrefix(args[i], "--") || findFlag(command, args[i]) != nil {
				return nil, usageErrorf("%s needs a value; see `pipeplan %s --help`", spelling, name)
			}
			flags = append(flags, args[i])
		}
	}
	return append(flags, arguments...), nil
}

func findFlag(command *cli.Command, spelling string) cli.Flag {
	name, isFlag := strings.CutPrefix(spelling, "-")
	name = strings.TrimPrefix(name, "-")
	for _, flag := range command.Flags {
		if isFlag && slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func unknownFlag(name string, command *cli.Command, spelling string) error {
	var known []string
	for _, flag := range command.Flags {
		known = append(known, "--"+flag.Names()[0])
	}
	if near := nearest("--"+strings.TrimLeft(spelling, "-"), known); near != "" {
		return usageErrorf("%s has no flag %s; did you mean %s?", name, spelling, near)
	}
	return usageErrorf("%s has no flag %s; see `pipeplan %s --help`", name, spelling, name)
}

// unknownCommand is the action of whatever only holds other commands.
func unknownCommand(c *cli.Context) error {
	if !c.Args().Present() {
		c.App.Writer = c.App.ErrWriter
		if err := cli.ShowSubcommandHelp(c); err != nil {
			return err
		}
		return exitWith(exitBadInput, nil)
	}
	var known []string
	for _, command := range c.Command.Subcommands {
		known = append(known, command.Name)
	}
	given := c.Args().First()
	if _, err := os.Stat(given); err == nil && slices.Contains(known, "plan") && filepath.Ext(given) != "" {
		return usageErrorf("unknown command %q; to plan that file, run `pipeplan plan %[1]s`", given)
	}
	if near := nearest(given, known); near != "" {
		return usageErrorf("unknown command %q; did you mean %q?", given, near)
	}
	return usageErrorf("unknown command %q; `%s --help` lists the commands", given, c.Command.HelpName)
}

var badValue = regexp.MustCompile(`^invalid (?:boolean )?value (".*") for (?:flag )?-([\w-]+): (.*)`)

func onUsageError(c *cli.Context, err error, _ bool) error {
	if parts := badValue.FindStringSubmatch(err.Error()); parts != nil {
		return usageErrorf("--%s cannot be %s; see `%s --help`", parts[2], parts[1], c.Command.HelpName)
	}
	return usageErrorf("%v; see `%s --help`", err, c.Command.HelpName)
}

// nearest is the known word that given could be a slip for, or blank.
func nearest(given string, known []string) string {
	for _, word := range known {
		if len(given) > 3 && strings.HasPrefix(word, given) {
			return word
		}
	}
	if word, edits := domain.NearestName(given, known); edits <= 2 && edits < len(strings.TrimLeft(given, "-")) {
		return word
	}
	return ""
}
