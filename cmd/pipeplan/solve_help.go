package main

import (
	"fmt"
	"strings"

	"github.com/pipeplan/pipeplan/solver"
)

// algorithmsHelp lists the algorithms by kind, each with its options.
func algorithmsHelp() string {
	var help strings.Builder
	for _, group := range []struct {
		heading                string
		complete, satisfaction bool
	}{
		{"Complete optimisation, for any costs", true, false},
		{"Local search, which is quick and proves no optimum", false, false},
		{"Complete satisfaction, for costs that are all zero or forbidden", true, true},
		{"Local search for satisfaction", false, true},
	} {
		fmt.Fprintf(&help, "%s:\n", group.heading)
		for _, a := range solver.Algorithms() {
			if a.Complete != group.complete || a.Satisfaction != group.satisfaction {
				continue
			}
			fmt.Fprintf(&help, "  %-11s%s", a.Name, a.Summary)
			for _, o := range a.Options {
				values := strings.Join(o.Choices, "|")
				if values == "" {
					values = "NUMBER"
				}
				fmt.Fprintf(&help, "\n               %s=%s (default %s): %s", o.Name, values, o.Default, o.Summary)
			}
			help.WriteString("\n")
		}
		help.WriteString("\n")
	}
	return strings.TrimSpace(help.String())
}
