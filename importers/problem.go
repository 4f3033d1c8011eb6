package importers

import (
	"errors"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/dimacs"
	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/importers/internal/lazy"
	"github.com/pipeplan/pipeplan/importers/internal/pydcop"
	"github.com/pipeplan/pipeplan/importers/internal/wcsp"
	"github.com/pipeplan/pipeplan/importers/internal/xcsp"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// ProblemOptions say how to read a generic problem.
type ProblemOptions struct {
	Colors int // for a DIMACS graph, which does not say how many colours it may use
}

// ReadProblem reads a generic problem from pyDCOP YAML, XCSP 2, WCSP or DIMACS. Only YAML may be
// split over several files. The notes say what was ignored or assumed. An error names the file,
// the line and the cause, and satisfies errors.Is(err, [ErrInput]).
//
// A file is data: its expressions can reach no file, process or network, and cannot run for ever.
func ReadProblem(paths []string, options ProblemOptions) (problem *dcop.Problem, notes []string, err error) {
	if len(paths) == 0 {
		return nil, nil, problemError{errors.New("no problem file was given")}
	}
	files := make([]draft.File, len(paths))
	for i, path := range paths {
		if files[i], err = loadProblemFile(path); err != nil {
			return nil, nil, problemError{err}
		}
	}
	if problem, notes, err = parseProblem(files, options); err != nil {
		return nil, nil, problemError{err}
	}
	return problem, notes, nil
}

// problemError is an [ErrInput] that reads as its cause alone.
type problemError struct{ error }

func (e problemError) Unwrap() []error { return []error{e.error, ErrInput} }

func parseProblem(files []draft.File, options ProblemOptions) (*dcop.Problem, []string, error) {
	first := files[0]
	return draft.Build(first.Path, func(b *draft.Builder) {
		for _, file := range files {
			if len(files) > 1 && problemFormat(file) != "yaml" {
				b.Path = file.Path
				b.Fail("only pyDCOP YAML can be split over several files; solve this one on its own")
			}
		}
		if options.Colors < 0 || options.Colors > draft.MaxDomain {
			b.Fail("the number of colours must be from 1 to %d, not %d", draft.MaxDomain, options.Colors)
		}
		isGraph := false
		switch problemFormat(first) {
		case "yaml":
			pydcop.Read(b, files)
		case "xcsp":
			xcsp.Read(b, first.Text)
		case "wcsp":
			wcsp.Read(b, first.Text)
		case "dimacs":
			isGraph = dimacs.Read(b, first.Text, options.Colors)
		default:
			b.Fail("this is not pyDCOP YAML (.yaml), XCSP (.xml), WCSP (.wcsp) or DIMACS (.col, .cnf, .wcnf)")
		}
		if b.Path, b.Line = first.Path, 0; options.Colors > 0 && !isGraph {
			b.Note("the number of colours is ignored, since this is not a DIMACS graph")
		}
		if b.Name == "" {
			b.Name = filepath.Base(first.Path)
		}
	})
}

var problemFormats = []struct {
	name            string
	ending, opening func() *regexp.Regexp
}{
	{"xcsp", lazy.Pattern(`\.(xml|xcsp)$`), lazy.Pattern(`\A\s*<`)},
	{"dimacs", lazy.Pattern(`\.(col|w?cnf|dimacs)$`), lazy.Pattern(`(?m)^\s*p\s+(edges?|col|w?cnf)\s`)},
	{"yaml", lazy.Pattern(`\.ya?ml$`), lazy.Pattern(`(?m)(^|")(name|objective|domains|variables|constraints|agents)"?\s*:`)},
	{"wcsp", lazy.Pattern(`\.wcsp$`), lazy.Pattern(`\A\s*\S+(\s+\d+){4}\s`)},
}

// problemFormat goes by the name's ending and, failing that, by how the text opens.
func problemFormat(file draft.File) string {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(file.Path), ".gz"), ".bz2")
	for _, format := range problemFormats {
		if format.ending().MatchString(name) {
			return format.name
		}
	}
	for _, format := range problemFormats {
		if format.opening().MatchString(file.Text[:min(len(file.Text), 1<<16)]) {
			return format.name
		}
	}
	return ""
}
