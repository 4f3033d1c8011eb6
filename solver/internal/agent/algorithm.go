package agent

// Algorithm is one line of the solver's table.
type Algorithm struct {
	Name     string
	Summary  string // one line, for help
	Options  []Option
	Messages []Message // one of each type that it sends, for the wire
	New      func(*View) Agent

	Chain        bool   // it needs a total order, whatever structure was asked for
	Order        string // the ordering that it takes unless told otherwise; blank for the solver's
	Incomplete   bool   // it may end without the optimum, and proves nothing
	Satisfaction bool   // it takes only costs that are zero or forbidden
	// Symmetric algorithms need every variable of a constraint to know its costs. The others use
	// View.Evaluates alone, so a constraint can stay with one owner.
	Symmetric bool
	// EndsInSilence algorithms have found a solution when no message is left. The driver runs
	// them over a layer with which the agents detect that; they need not call Done.
	EndsInSilence bool
	// NoSeparator algorithms never read View.Separator, which takes quadratic room on a large problem.
	NoSeparator bool
}

// Option is a variant or a parameter of an algorithm.
type Option struct {
	Name    string
	Summary string
	Default string
	Choices []string           // the values allowed, or nil if Check decides
	Check   func(string) error // for a number
}
