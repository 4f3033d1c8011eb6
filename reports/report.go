// Package reports turns results into what people and programs read.
//
// A [Report] writes one week's plan as a terminal summary, a JSON document, an Excel workbook or
// a web page. Every figure and every cause comes from package domain. This package only chooses,
// orders and words them, once for all formats, so that the formats cannot disagree. Nothing
// depends on the clock: the same result gives the same bytes.
package reports

import (
	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
)

// Report is a plan, with what a reader needs to know of where it came from.
type Report struct {
	Result  *model.Result
	Inputs  []Source
	Notes   []string // what was ignored or assumed in the inputs, and warnings about them
	Version string   // of the program
	Lang    string   // "en", the default, or "pt"

	Traffic *Traffic // in a run across companies

	// Edit, if set, is the plan to report: a planner's own, read from EditedIn. Result is then the
	// best plan for the same network, which it is measured against.
	Edit     *domain.Edit
	EditedIn Source
}

// Traffic is what one company sent to the others.
type Traffic struct {
	Rounds   int64 `json:"rounds"`
	Messages int64 `json:"messages"`
	Bytes    int64 `json:"bytes"`
}

// Source is a file that was read.
type Source struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}
