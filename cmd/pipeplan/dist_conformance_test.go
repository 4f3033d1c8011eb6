//go:build conformance

package main

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"runtime"
	"testing"
)

func TestConformanceTheArchivePlansItsExample(t *testing.T) {
	dist, empty, platform := t.TempDir(), t.TempDir(), runtime.GOOS+"-"+runtime.GOARCH
	mustRun(t, inRepository(t), "make", "dist", "DIST="+dist, "PLATFORMS="+platform, "VERSION=v9.9.9")
	name := "pipeplan-v9.9.9-" + platform
	archive := filepath.Join(dist, name+".tar.gz")
	sums := string(mustRead(t, filepath.Join(dist, "SHA256SUMS")))
	if want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(mustRead(t, archive)), name); sums != want {
		t.Errorf("SHA256SUMS holds %q, want %q", sums, want)
	}

	mustRun(t, empty, "tar", "-xzf", archive)
	folder := filepath.Join(empty, name)
	program := filepath.Join(folder, "pipeplan")
	if got := string(mustRun(t, folder, program, "--version")); got != "pipeplan version v9.9.9\n" {
		t.Errorf("--version prints %q", got)
	}
	document := mustRun(t, folder, program, "plan", "examples/saopaulo/saopaulo.xlsx", "-o", "plan.xlsx", "--html", "plan.html", "--json", "-")
	if plan := headOf(t, document); plan.Objective != 7641800 {
		t.Errorf("got %+v", plan)
	}
	for _, file := range []string{"plan.xlsx", "plan.html", "docs/walkthrough.md"} {
		if len(mustRead(t, filepath.Join(folder, file))) == 0 {
			t.Errorf("%s is empty", file)
		}
	}
}
