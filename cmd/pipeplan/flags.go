package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// Flags that several commands share. Each comes with the function that reads and checks it.

// choiceFlag takes one of a few words. A blank value leaves the choice to the program.
func choiceFlag(name, value, usage string, choices ...string) *cli.StringFlag {
	return &cli.StringFlag{Name: name, Value: value, Usage: usage, Action: func(_ *cli.Context, given string) error {
		if slices.Contains(choices, given) {
			return nil
		}
		last := len(choices) - 1
		return usageErrorf("--%s cannot be %q; choose %s or %s", name, given, strings.Join(choices[:last], ", "), choices[last])
	}}
}

func langFlag() *cli.StringFlag {
	return choiceFlag("lang", "en", "write in this `LANGUAGE`: en or pt", "en", "pt")
}

func decimalFlag() *cli.StringFlag {
	return choiceFlag("decimal", "", "the decimal `MARK` of numbers saved as text, where the files leave it in doubt: point or comma", "point", "comma")
}

func seedFlag() *cli.Uint64Flag {
	return &cli.Uint64Flag{Name: "seed", Usage: "seed `N` of all random choices; the same seed gives the same result"}
}

func timeLimitFlag(limit time.Duration) *cli.StringFlag {
	return &cli.StringFlag{Name: "time-limit", Value: limit.String(),
		Usage: "stop after `TIME`, such as 10s or 5m, with the best result so far; 0 for no limit"}
}

// timeLimit reads --time-limit. It is 0 for no limit.
func timeLimit(c *cli.Context) (time.Duration, error) {
	given := c.String("time-limit")
	limit, err := parseTime(given)
	if err != nil || limit < 0 {
		return 0, usageErrorf("--time-limit cannot be %q; give a time such as 30s, 5m or 1h, or 0 for no limit", given)
	}
	return limit, nil
}

// parseTime reads a length of time, where a bare number is seconds.
func parseTime(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(seconds, 0) {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	return time.ParseDuration(text)
}

func optionFlag() *cli.StringSliceFlag {
	return &cli.StringSliceFlag{Name: "option", Usage: "set one of the algorithm's own options, as `NAME=VALUE`"}
}

// algorithmOptions reads every --option. It is nil if there is none.
func algorithmOptions(c *cli.Context) (map[string]string, error) {
	var options map[string]string
	for _, given := range c.StringSlice("option") {
		name, value, ok := strings.Cut(given, "=")
		if !ok || name == "" {
			return nil, usageErrorf("--option cannot be %q; write NAME=VALUE", given)
		}
		if _, repeated := options[name]; repeated {
			return nil, usageErrorf("--option %s is given twice", name)
		}
		if options == nil {
			options = map[string]string{}
		}
		options[name] = value
	}
	return options, nil
}
