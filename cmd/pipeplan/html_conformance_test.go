//go:build conformance

package main

import (
	"os/exec"
	"path/filepath"
	"testing"
)

// testdata/page_check.mjs uses each page with a mouse and a keyboard, and holds it against the plan document.
func TestConformanceThePageWorksInChromium(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	folder, outage := t.TempDir(), inShared(t, "cases", "saopaulo-outage")
	for name, args := range map[string][]string{
		"outage":     {outage},
		"portuguese": {outage, "--lang", "pt"},
		"odd-names":  {inRepository(t, "cmd", "pipeplan", "testdata", "odd-names")},
		"large":      {inShared(t, "cases", "net-1000x8"), "--gap", "0.01"},
	} {
		mustRun(t, folder, "pipeplan", append([]string{"plan", "--html", name + ".html", "--json", name + ".json"}, args...)...)
	}
	t.Setenv("NODE_PATH", inRepository(t, ".ci", "node_modules"))
	mustRun(t, "", "node", filepath.Join("testdata", "page_check.mjs"), chromium, folder)
}
