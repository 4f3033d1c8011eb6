package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/rs/zerolog"
	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// logger writes to standard error. People see only each event's message, so it must be a whole
// sentence; --log-format json adds the fields, the level and the time.
var logger = zerolog.New(plainLog{os.Stderr})

// logIsOnScreen reports whether someone watches the log, so that progress can redraw one line.
var logIsOnScreen bool

func logFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "log only warnings and errors", DisableDefaultText: true},
		choiceFlag("log-format", "text", "`FORMAT` of standard error: text, or json for one object a line", "text", "json"),
	}
}

func startLog(c *cli.Context) {
	if c.String("log-format") == "json" {
		logger = zerolog.New(zerolog.SyncWriter(os.Stderr)).With().Timestamp().Logger()
	}
	if c.Bool("quiet") {
		logger = logger.Level(zerolog.WarnLevel)
	}
	logIsOnScreen = c.String("log-format") == "text" && !c.Bool("quiet") && term.IsTerminal(int(os.Stderr.Fd()))
}

// plainLog turns zerolog's events into lines for people.
type plainLog struct{ out io.Writer }

func (l plainLog) Write(event []byte) (int, error) {
	var fields struct{ Level, Message string }
	if err := json.Unmarshal(event, &fields); err != nil {
		return 0, err
	}
	prefix := map[string]string{"warn": "warning: ", "error": "pipeplan: "}[fields.Level]
	// A closed standard error is no reason to fail a plan.
	_, _ = fmt.Fprintln(l.out, prefix+fields.Message)
	return len(event), nil
}
