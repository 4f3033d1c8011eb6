package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/pipeplan/pipeplan/reports"
)

// summaryName is that of a batch's trend, so no week can have it.
const summaryName = "summary"

// week is one of a batch's weeks. Its outcome may be read once done is closed.
type week struct {
	path, name string
	done       chan struct{}

	err          error
	trend        reports.Week
	withinLimits bool
}

func (w *week) finish(err error) {
	if w.err = err; err != nil {
		w.trend = reports.Week{Name: w.name, Failure: err.Error()}
	}
	close(w.done)
}

// listWeeks names each week after its file. Weeks whose reports would collide, such as
// 2026/w1.xlsx and 2027/w1.xlsx, take their folder's name too.
func listWeeks(args []string) ([]*week, error) {
	var weeks []*week
	bearers := map[string]int{summaryName: 1}
	for _, path := range expandPatterns(args) {
		w := &week{path: path, name: stemOf(path), done: make(chan struct{})}
		weeks = append(weeks, w)
		bearers[looseName(w.name)]++
	}
	if len(weeks) == 0 {
		return nil, usageErrorf("batch needs at least one week: a workbook, a folder of CSV files or one such file")
	}
	taken := map[string]string{summaryName: "the summary"}
	for _, w := range weeks {
		if bearers[looseName(w.name)] > 1 {
			w.name = stemOf(filepath.Join(w.path, "..")) + "-" + w.name
		}
		if other, clash := taken[looseName(w.name)]; clash {
			return nil, usageErrorf("the weeks %s and %s have the same name, so one's reports would replace the other's; rename one", other, w.path)
		}
		taken[looseName(w.name)] = w.path
	}
	return weeks, nil
}

// expandPatterns does for * and ? what Windows leaves to each program. It drops the lock files that
// a pattern also matches while a workbook is open in Excel.
func expandPatterns(args []string) []string {
	var paths []string
	for _, arg := range args {
		matches := []string{arg}
		if _, err := os.Stat(arg); err != nil {
			if found, _ := filepath.Glob(arg); found != nil {
				matches = found
			}
		}
		paths = append(paths, matches...)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return strings.HasPrefix(filepath.Base(path), "~$") })
}

// stemOf is a folder's name, or a file's without its extension.
func stemOf(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	name := strings.Trim(filepath.Base(path), `/\`)
	if info, err := os.Stat(path); err == nil && info.IsDir() || name == filepath.Ext(name) {
		return name
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// looseName is equal for names that a file system, or the reader of inputs, could take for the same.
func looseName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, strings.Join(strings.Fields(strings.ReplaceAll(norm.NFD.String(name), "_", " ")), " "))
}
