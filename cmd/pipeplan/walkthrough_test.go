package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// Each command of the walk-through must end as it says, and print the lines that it shows, in order.
func TestWalkthrough(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(inExample(t))); err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(mustRead(t, inRepository(t, "docs", "walkthrough.md"))), "\r", "")
	steps := regexp.MustCompile("(?m)^\\$ pipeplan (.*?)(?: +# exit status (\\d))?\n((?:[^$`].*\n)*)").FindAllStringSubmatch(page, -1)
	if len(steps) == 0 || len(steps) != strings.Count(page, "\n$ ") {
		t.Fatalf("only %d of the commands are understood", len(steps))
	}
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, step := range steps {
		command := exec.CommandContext(t.Context(), "pipeplan", strings.Fields(step[1])...)
		command.Dir = folder
		printed, err := command.CombinedOutput()
		if want, _ := strconv.Atoi(step[2]); command.ProcessState.ExitCode() != want {
			t.Fatalf("pipeplan %s: %v, want exit status %d\n%s", step[1], err, want, printed)
		}
		rest := oneLine(filepath.ToSlash(string(printed)))
		for shown := range strings.SplitSeq(step[3], "…\n") {
			var found bool
			if _, rest, found = strings.Cut(rest, oneLine(shown)); !found {
				t.Fatalf("pipeplan %s does not print\n%sbut\n%s", step[1], shown, printed)
			}
		}
	}
}

func TestTheExamplesNetworkAndFirstWeekAreItsWorkbook(t *testing.T) {
	whole := mustRun(t, inExample(t), "pipeplan", "export", "saopaulo.xlsx", "-o", "-")
	if layered := mustRun(t, inExample(t), "pipeplan", "export", "network", "weeks/week-1", "-o", "-"); string(layered) != string(whole) {
		t.Error("they give different models")
	}
}
