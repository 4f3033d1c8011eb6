package main

import (
	"strings"

	"github.com/urfave/cli/v2"
)

// folded keeps the help of a flag narrow enough for a terminal.
func folded(describe cli.FlagStringFunc) cli.FlagStringFunc {
	const width = 64
	return func(flag cli.Flag) string {
		names, usage, _ := strings.Cut(describe(flag), "\t")
		names, _, repeatable := strings.Cut(names, " [ ")
		if repeatable {
			usage += " (may be repeated)"
		}
		text, line := names+"\t", ""
		for word := range strings.FieldsSeq(usage) {
			if line != "" && len(line)+len(word) >= width {
				text, line = text+line+"\n\t", ""
			}
			line = strings.TrimSpace(line + " " + word)
		}
		return text + line
	}
}
